"""What the admin and the portal both show of a membership and of its cases."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.models import Appeal, User
from core.models.base import Tone
from core.roles import Role
from core.selectors import resolutions
from core.ui.cells import Column, Link, badge, value_of
from core.ui.records import RecordPages
from core.ui.sections import Section, itself, prose, table
from core.views.appeals import FILE_APPEAL
from membership.models import Dispute, Inspection, Membership, Resignation
from membership.models.standing import MemberCase
from membership.selectors import standing
from membership.selectors.standing import Standing

_TONES: dict[Standing, Tone] = {
    Standing.ACTIVE: "good",
    Standing.RESTRICTED: "waiting",
    Standing.SUSPENDED: "bad",
}


def _standing_badge(membership: Membership) -> str:
    found = standing.standing_of(membership)
    return badge(found.label, _TONES.get(found, "neutral"))


def _appeal(case: MemberCase) -> Appeal | None:
    return getattr(getattr(case, "resolution", None), "appeal", None)


def _appeal_state(case: MemberCase) -> Any:
    return (appeal := _appeal(case)) and value_of(appeal, "state")


STANDING: Column = (_("Standing"), _standing_badge)
OPEN_MARKETS: Column = (_("May trade on"), standing.open_markets)
SCOPE: Column = (_("Scope"), "scope")
APPEAL_STATE: Column = (_("Appeal"), _appeal_state)
APPEAL_FACTS: list[Column] = [
    "resolution",
    "resolution__delivered_at",
    "resolution__appeal_deadline",
    (_("Appeal"), _appeal),
]
WHOSE: list[Column] = ["state", "membership"]


def cases_table(title: Any, user: User, **where: Any) -> Section:
    """The cases of every kind that the user may see, newest first."""
    sources = (
        standing.remedy_calls,
        standing.suspensions,
        standing.measures,
        standing.revocations,
        standing.resignations,
        standing.inspections,
    )
    found: list[Any] = [case for source in sources for case in source(user).filter(**where)]
    found.sort(key=lambda case: case.created_at, reverse=True)
    columns: list[Column] = [
        (_("Matter"), itself),
        (_("Venue"), lambda case: case.membership.get_venue_display()),
        (_("State"), "state"),
        APPEAL_STATE,
        (_("Opened at"), "created_at"),
    ]
    return table(title, found, columns, user)


class MembershipText(RecordPages):
    facts: Sequence[Column] = [
        STANDING,
        "company",
        "venue",
        "category",
        OPEN_MARKETS,
        "effective_from",
        "effective_until",
    ]

    def visible(self, user: User) -> QuerySet[Membership]:
        return standing.standings(user)

    def sections(self, record: Membership, user: User) -> Iterable[Section]:
        if user.role != Role.CLEARING and (overdue := standing.arrears(record)):
            yield prose(_("Overdue payments"), *(capfirst(each) or "" for each in overdue))
        columns: list[Column] = ["market", "account", "effective_from", "effective_until"]
        if user.role != Role.CLEARING:
            columns.append("resolution")
        admissions = record.admissions.select_related("resolution")
        yield table(_("Admissions"), admissions, columns, user, empty=_("There is no admission."))
        cases = cases_table(_("Matters of standing"), user, membership=record)
        if cases.data["rows"]:
            yield cases


class CaseText(RecordPages):
    """A case with the words of its resolution, for those who may read them."""

    def sections(self, record: Any, user: User) -> Iterable[Section]:
        on_case = resolutions(user).about(record)  # type: ignore[attr-defined]
        for resolution in on_case.exclude(state="discarded").order_by("id"):
            yield prose(str(resolution), *resolution.provisions)
            if resolution.reasons:
                yield prose(_("Reasons"), resolution.reasons)

    def links(self, record: Any, user: User) -> Iterable[Link]:
        if record.resolution and FILE_APPEAL.is_offered(record.resolution, user):
            url = reverse("resolution-step", args=[record.resolution.pk, FILE_APPEAL.slug])
            yield Link(FILE_APPEAL.label, url)


class CallText(CaseText):
    columns: Sequence[Column] = ["company", "membership__venue", "ground", "state", "remedy_by"]
    facts: Sequence[Column] = [
        *WHOSE,
        "ground",
        "demand",
        "days",
        "resolution",
        "resolution__delivered_at",
        "remedy_by",
        "answer",
        "answered_at",
    ]
    visible = staticmethod(standing.remedy_calls)


class SuspensionText(CaseText):
    columns: Sequence[Column] = [
        "company",
        SCOPE,
        "procedure",
        "state",
        "effective_from",
        "effective_until",
    ]
    facts: Sequence[Column] = [
        *WHOSE,
        SCOPE,
        "effective_from",
        "effective_until",
        "procedure",
        "request",
        "ground",
        "call",
        "remedy_by",
        "remedied_at",
        *APPEAL_FACTS,
    ]
    visible = staticmethod(standing.suspensions)


class MeasureText(CaseText):
    columns: Sequence[Column] = [
        "company",
        "membership__venue",
        "kind",
        "amount",
        "state",
        APPEAL_STATE,
    ]
    facts: Sequence[Column] = [
        *WHOSE,
        "kind",
        "amount",
        (_("Payable"), lambda measure: measure.amount and measure.is_payable),
        *APPEAL_FACTS,
    ]
    visible = staticmethod(standing.measures)


class RevocationText(CaseText):
    columns: Sequence[Column] = ["company", SCOPE, "ends_membership", "state", "effective_at"]
    facts: Sequence[Column] = [
        *WHOSE,
        "ground",
        SCOPE,
        "ends_membership",
        "effective_at",
        *APPEAL_FACTS,
    ]
    visible = staticmethod(standing.revocations)


class ResignationText(CaseText):
    columns: Sequence[Column] = ["company", "membership__venue", "state", "created_at", "ends_at"]
    facts: Sequence[Column] = [
        *WHOSE,
        "created_at",
        "filed_by",
        "wished_last_day",
        "resolution",
        "ends_at",
    ]
    visible = staticmethod(standing.resignations)

    def sections(self, record: Resignation, user: User) -> Iterable[Section]:
        if record.state in Resignation.OPEN:
            outstanding = [capfirst(each) or "" for each in standing.obligations(record.membership)]
            yield prose(_("Obligations to meet"), *outstanding or [_("Nothing is outstanding.")])
        yield from super().sections(record, user)


class InspectionText(RecordPages):
    columns: Sequence[Column] = ["number", "company", "starts_on", "state", "has_irregularities"]
    facts: Sequence[Column] = [
        *WHOSE,
        "subject",
        "place",
        "inspectors",
        "starts_on",
        "findings",
        "has_irregularities",
        "closed_at",
    ]

    def visible(self, user: User) -> QuerySet[Inspection]:
        return standing.inspections(user)


class DisputeText(RecordPages):
    columns: Sequence[Column] = ["number", "claimant", "respondent", "amount", "state"]
    facts: Sequence[Column] = [
        "state",
        "venue",
        (_("Claimant"), "claimant__name"),
        (_("Respondent"), "respondent__name"),
        "subject",
        "amount",
        "filed_at",
        "presiding_judge",
        "claimant_judge",
        "respondent_judge",
        "outcome",
        "closed_on",
    ]

    def visible(self, user: User) -> QuerySet[Dispute]:
        return standing.disputes(user)
