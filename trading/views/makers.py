"""A member's market-making agreements, and the public list of market makers."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.cells import Column, badge
from core.ui.charts import Chart, Series, Threshold
from core.ui.portal import PortalPages
from core.ui.sections import Section, table
from core.ui.steps import Step
from trading.forms.makers import ProposalForm
from trading.models import MakerAgreement, QuotingDay
from trading.models.makers import TERMS
from trading.selectors import makers as selectors
from trading.services import makers

DAYS_SHOWN = 100
MEMBERS = {Role.MEMBER}


def _clock(time: timedelta) -> str:
    minutes, seconds = divmod(int(time.total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _verdict(day: QuotingDay) -> str:
    return badge(_("yes"), "good") if day.is_met else badge(_("no"), "bad")


NAME: Column = (_("Agreement"), lambda agreement: agreement.number or _("proposal"))
INSTRUMENTS: Column = (_("Instruments"), "instruments")
FACTS: list[Column] = [
    "state", "market", INSTRUMENTS, *TERMS, "proposed_at", "concluded_at", "clearing_accounts",
]  # fmt: skip
DAY_COLUMNS: list[Column] = [
    "day",
    "instrument",
    (_("Trading time"), lambda day: _clock(day.trading_time)),
    (_("Time with a valid quote"), lambda day: _clock(day.quoted_time)),
    (_("Share (%)"), "percent"),
    (_("Duty met"), _verdict),
]


def compliance(agreement: MakerAgreement, user: User) -> Iterator[Section]:
    """The same for the member and for staff."""
    if agreement.clearing_accounts:
        if running := selectors.running_days(agreement):
            yield table(_("This session so far"), running, DAY_COLUMNS, user, model=QuotingDay)
        days = selectors.quoting_days(user).filter(agreement=agreement)[:DAYS_SHOWN]
        empty = _("A session is measured when its trades go to clearing.")
        if len({day.day for day in days}) > 1:
            yield _chart(agreement, list(days)).section()
        yield table(_("Latest sessions"), days, DAY_COLUMNS, user, empty=empty)
    if agreement.number:
        yield table(_("Announcements"), agreement.events.all(), ["at", "kind", "reason"], user)


def _chart(agreement: MakerAgreement, newest_first: list[QuotingDay]) -> Chart:
    points = defaultdict(list)
    for day in reversed(newest_first):
        points[day.instrument.code].append((day.day, day.percent))
    return Chart(
        _("Share of the session with a valid quote (%)"),
        [Series(code, points[code]) for code in sorted(points)],
        thresholds=[Threshold(_("required"), agreement.required_percent)],
    )


def _by_representative(record: Any, user: User) -> bool:
    return user.is_representative


class AgreementPages(PortalPages):
    name = "maker-agreement"
    title = _("Market making")
    introduction = _(
        "A market maker keeps a two-sided quote for an agreed share of each session, and may pay "
        "lower fees for the sessions in which it does."
    )
    empty = _("Your company has no market-making agreement. Its representative can propose one.")
    roles = MEMBERS
    columns = [NAME, "market", INSTRUMENTS, "state"]
    facts = FACTS
    list_steps = [
        Step(
            "propose",
            _("Propose an agreement"),
            makers.propose,
            MEMBERS,
            ProposalForm,
            when=_by_representative,
            explanation=_("If the Board accepts these terms, they become the agreement."),
            done=_("The proposal is sent. You get a notice when the Board has decided."),
        )
    ]
    steps = [
        Step(slug, label, service, MEMBERS, ReasonForm, move, _by_representative, danger=True)
        for slug, label, service, move in [
            ("decline", _("Withdraw the proposal"), makers.decline, "decline"),
            ("give-notice", _("Terminate the agreement"), makers.give_notice, "terminate"),
        ]
    ]

    def visible(self, user: User) -> QuerySet[MakerAgreement]:
        return selectors.agreements(user)

    def sections(self, record: MakerAgreement, user: User) -> Iterator[Section]:
        return compliance(record, user)


@login_not_required
@require_safe
def market_makers(request: HttpRequest) -> HttpResponse:
    columns: list[Column] = [
        (_("Market maker"), "company__name"), "market", INSTRUMENTS, "has_discount", NAME, "state",
    ]  # fmt: skip
    empty = _("There is no market maker now.")
    section = table("", selectors.public_agreements(), columns, request.user, empty=empty)
    context = {"title": _("Market makers"), "sections": [section]}
    return TemplateResponse(request, "core/record.html", context)
