"""The boxes of a case that show who answered what, and what was said on the telephone."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from brokers.models import Authorisation
from cancellations import consent
from cancellations.models import Call, Case, Filing, Party
from cancellations.selectors.assessment import Assessment
from core.models import Company, Document, User
from core.roles import Role
from core.text import phrase, show
from core.ui.cells import Column, Link, badge
from core.ui.sections import Section, table


@dataclass(frozen=True)
class _Member:
    company: Company
    party: Party | None


def members(case: Case, found: Assessment, user: User) -> Section:
    """Who has answered, and whom to ring."""
    involved = {each.pk: each for trade in found.trades for each in (trade.buyer, trade.seller)}
    parties = {party.company_id: party for party in found.parties}
    involved |= {pk: party.company for pk, party in parties.items()}
    rows = [_Member(company, parties.get(pk)) for pk, company in involved.items()]
    rows.sort(key=lambda row: row.company.pk != case.company_id)
    volumes = consent.volumes_by_member(found.trades)
    direct = consent.other_side(found.trades, applicant=0, order=case.order_id or 0)
    phones = _phones(list(involved), case.venue)
    last_calls = {call.company_id: call for call in case.calls.all()}

    def part(row: _Member) -> StrOrPromise:
        if row.company.pk == case.company_id:
            return _("applicant")
        return _("other side") if row.company.pk in direct else _("party to a covered trade")

    def call(row: _Member) -> Link | str | None:
        last = last_calls.get(row.company.pk)
        done = f"{show(last.at)[11:]} {last.get_subject_display()}" if last else None
        is_reachable = row.party or row.company.pk == case.company_id
        if user.role not in (Role.CHAIR, Role.BOARD) or not is_reachable:
            return done
        url = reverse("admin:cancellations_case_step", args=[case.pk, "call"])
        query = f"company={row.company.pk}&subject={_subject_due(case, row)}"
        return Link(done or _("Log a call"), f"{url}?{query}")

    columns: list[Column] = [
        (_("Member"), "company"),
        (_("Part in the case"), part),
        (_("Volume"), lambda row: volumes[row.company.pk]),
        (_("Answer"), lambda row: answer_badge(case, row.party) if row.party else None),
        (_("Reason"), "party__reason"),
        (_("Supervising brokers"), lambda row: "\n".join(phones[row.company.pk])),
        (_("Last call"), call),
    ]
    return table(_("Members and their answers"), rows, columns, user)


def answer_badge(case: Case, party: Party) -> str:
    if party.consent is not None:
        at = show(party.answered_at)[11:]
        if party.consent:
            return badge(phrase(_("consented at %(time)s"), time=at), "good")
        return badge(phrase(_("refused at %(time)s"), time=at), "bad")
    if party.answer_by is None:
        return badge(pgettext_lazy("answer", "not asked"))
    if party.may_answer and case.is_undecided:
        return badge(pgettext_lazy("answer", "awaited"), "waiting")
    return badge(pgettext_lazy("answer", "none given"), "bad" if case.is_undecided else "neutral")


def forms_received(filings: Iterable[Filing], user: User) -> Section:
    def file(label: StrOrPromise, pk: int | None) -> Link | None:
        return Link(label, Document(pk=pk).get_absolute_url()) if pk else None

    columns: list[Column] = [
        (_("Form"), lambda filing: file(str(filing), filing.form_id)),
        "received_at",
        *(["company"] if user.is_staff else []),
        (_("Signed by"), "signed_by__full_name"),
        (
            _("Came by"),
            lambda one: file(one.get_channel_display(), one.scan_id) or one.get_channel_display(),
        ),
    ]
    return table(_("Forms received"), filings, columns, user, model=Filing)


def calls(case: Case, user: User) -> Section:
    columns: list[Column] = ["at", "company", "subject", "person", "note", "logged_by"]
    logged = case.calls.select_related("company", "logged_by")
    return table(_("Telephone log"), logged, columns, user, empty=_("No call has been logged."))


def _phones(company_ids: list[int], venue: str) -> dict[int, list[str]]:
    supervising = Authorisation.objects.in_force().filter(
        engagement__company__in=company_ids, venue=venue, is_supervising=True
    )
    found = defaultdict(list)
    rows = supervising.values_list(
        "engagement__company", "engagement__full_name", "engagement__phone"
    )
    for company_id, name, phone in rows:
        found[company_id].append(f"{name}, {phone.replace(' ', chr(0xA0))}")
    return found


def _subject_due(case: Case, row: _Member) -> str:
    if case.resolution_id:
        return Call.Subject.DECISION
    if row.party:
        return Call.Subject.NOTICE if row.party.consent is None else Call.Subject.ANSWER
    by_state = {"returned": Call.Subject.FAULTS, "withdrawn": Call.Subject.WITHDRAWAL}
    return by_state.get(case.state, Call.Subject.REQUEST)
