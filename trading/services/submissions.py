"""Members' requests for another band or cap, and their reports of price-sensitive events."""

from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers.selectors import trading_authority
from core import audit
from core.actors import Actor, require
from core.calendar import today, warsaw_date
from core.errors import Conflict, Forbidden, Refusal
from core.models import User
from core.roles import Role
from core.services import notices
from core.text import phrase
from core.venues import Market
from core.workflow import advance, lock
from instruments.models import Instrument
from membership.selectors import membership_of
from trading.models import EventReport, OrderBook, TermRequest
from trading.models.submissions import TradingTerm
from trading.services import powers
from trading.services.exchange import OPERATORS
from trading.services.orders import company_of
from trading.units import MAX_VOLUME


@transaction.atomic
def request_term(
    *, instrument: Instrument, term: str, value: Decimal, reason: str, actor: User
) -> TermRequest:
    """Ask for another band, in per cent, or another cap, in contracts, for today's session."""
    company = company_of(actor)
    trading_authority(actor, instrument.venue)
    if not (instrument.is_quoted_on(today()) and OrderBook.objects.filter(instrument=instrument)):
        raise Refusal("not_quoted", _("The series is not quoted today."), field="instrument")
    is_cap = term == TradingTerm.MAX_VOLUME
    if not 0 < value <= (MAX_VOLUME if is_cap else 100) or (is_cap and value % 1):
        message = _("A band is up to 100 per cent, and a cap is a whole number of contracts.")
        raise Refusal("invalid_value", message, field="value")
    request = TermRequest.objects.create(
        company=company, instrument=instrument, term=term, value=value, reason=reason
    )
    title = phrase(_("A member asks to change a band or cap: %(code)s"), code=instrument)
    audit.record("termrequest.file", title, actor=actor, about=request)
    link = reverse("admin:trading_termrequest_change", args=[request.pk])
    notices.tell_role(Role.CHAIR, "term_request.filed", title, about=request, link=link)
    return request


@transaction.atomic
def grant_request(request: TermRequest, *, actor: Actor) -> TermRequest:
    """Change the band or cap for everyone until the close. The notice names no member."""
    require(actor, *OPERATORS)
    request = lock(request, "grant")
    if warsaw_date(request.filed_at) != today():
        raise Conflict("request_lapsed", _("The request was for an earlier day's session."))
    value = request.value
    if request.term == TradingTerm.MAX_VOLUME:
        value = value.to_integral_value()
    reason = "Na wniosek członka giełdy."
    powers.change_term(
        request.instrument, term=request.term, value=value, reason=reason, actor=actor
    )
    return _decide(request, "grant", "", actor)


@transaction.atomic
def refuse_request(request: TermRequest, *, reason: str, actor: Actor) -> TermRequest:
    """Leave the band or cap as it is, and tell the member why."""
    require(actor, *OPERATORS)
    return _decide(lock(request, "refuse"), "refuse", reason, actor)


@transaction.atomic
def report_event(
    *,
    market: str,
    title: str,
    description: str,
    starts_at: datetime,
    ends_at: datetime | None = None,
    actor: User,
) -> EventReport:
    """Publish, at once and under the member's name, an event that may move prices."""
    company = company_of(actor)
    if not membership_of(company, Market(market).venue):
        raise Forbidden("not_a_member", _("Only a member of the venue can report an event there."))
    if not actor.is_representative:
        trading_authority(actor, Market(market).venue)
    if ends_at and ends_at < starts_at:
        raise Refusal("invalid_ends_at", _("The event ends before it starts."), field="ends_at")
    event = {"market": market, "starts_at": starts_at, "ends_at": ends_at}
    notice = notices.publish(
        "market.event_reported",
        phrase(_("Report from %(member)s: %(title)s"), member=company, title=title),
        phrase(
            _("%(text)s (start: %(start)s; expected end: %(end)s)"),
            text=description,
            start=starts_at,
            end=ends_at,
        ),
        link=reverse("event-report-list"),
        data=event | {"member": company.name},
    )
    report = EventReport.objects.create(
        company=company, title=title, description=description, notice=notice, **event
    )
    audit.record("event.report", _("Reported a price-sensitive event"), actor=actor, about=report)
    return report


def _decide(request: TermRequest, step: str, reason: str, actor: Actor) -> TermRequest:
    request.decided_at, request.answer = timezone.now(), reason
    advance(request, step, actor=actor, reason=reason)
    title = phrase(
        _("Your request about %(code)s: %(state)s"),
        code=request.instrument,
        state=TermRequest.State(request.state),
    )
    link = request.get_absolute_url()
    notices.tell_company(request.company, "term_request.decided", title, about=request, link=link)
    return request
