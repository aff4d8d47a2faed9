"""Market-making agreements, and how they are being kept."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from core.calendar import today
from core.models import Company, User
from instruments.models import Instrument
from trading import quoting
from trading.choices import OrderState, Phase
from trading.models import (
    AgreementEvent,
    MakerAgreement,
    Order,
    OrderEvent,
    PhaseChange,
    QuotingDay,
    QuotingDuty,
    Session,
)
from trading.selectors.orders import OVERSEERS, READERS, all_or_own

State, Kind = MakerAgreement.State, AgreementEvent.Kind


def _agreements() -> QuerySet[MakerAgreement]:
    return MakerAgreement.objects.select_related("company").prefetch_related("duties__instrument")


def agreements(user: User) -> QuerySet[MakerAgreement]:
    return all_or_own(_agreements(), user, READERS)


def public_agreements() -> QuerySet[MakerAgreement]:
    """The list of market makers (RIF 2021 §49.12; OTF §45.11)."""
    return _agreements().filter(state__in=MakerAgreement.BINDING).order_by("company__name", "id")


def quoting_days(user: User) -> QuerySet[QuotingDay]:
    found = QuotingDay.objects.select_related("agreement__company", "instrument")
    if user.role in OVERSEERS:
        return found
    return found.filter(agreement__company=user.company_id) if user.company_id else found.none()


def duties_in_force(company: Company) -> QuerySet[QuotingDuty]:
    return QuotingDuty.objects.filter(agreement__company=company, agreement__state=State.IN_FORCE)


def open_to_agreements() -> QuerySet[Instrument]:
    """Series that trade now or will."""
    return Instrument.objects.live().exclude(last_trading_day__lt=today())


def running_days(agreement: MakerAgreement) -> list[QuotingDay]:
    """How the session that has not gone to clearing yet stands so far."""
    latest = Session.objects.filter(market=agreement.market).order_by("-day").first()
    if latest is None or latest.state == Session.State.HANDED_OVER:
        return []
    return list(measure(agreement, latest))


def measure(agreement: MakerAgreement, session: Session) -> Iterator[QuotingDay]:
    """Unsaved, one for each instrument that traded while the agreement was in force."""
    start, end = session.opened_at, session.closed_at or timezone.now()
    turns = agreement.events.exclude(kind=Kind.EXTENDED).values_list("at", "kind")
    in_force = quoting.spans((at, kind in (Kind.STARTED, Kind.RESUMED)) for at, kind in turns)
    in_session = quoting.common(in_force, [(start, end)])
    for duty in agreement.duties.all() if in_session else ():
        owed = quoting.common(in_session, [(duty.added_at, quoting.NEVER)])
        owed = quoting.common(owed, _trading_spans(duty.instrument, start, end))
        if not (trading_time := quoting.length(owed)):
            continue
        steps = _steps(agreement, duty.instrument, start, end)
        quoted = quoting.quoted_spans(steps, agreement.min_volume, agreement.max_spread)
        quoted_time = quoting.length(quoting.common(owed, quoted))
        yield QuotingDay(
            agreement=agreement,
            instrument=duty.instrument,
            day=session.day,
            trading_time=trading_time,
            quoted_time=quoted_time,
            is_met=100 * quoted_time >= agreement.required_percent * trading_time,
        )


def _trading_spans(instrument: Instrument, start: datetime, end: datetime) -> list[quoting.Span]:
    changes = PhaseChange.objects.filter(instrument=instrument, at__range=(start, end))
    return quoting.spans(
        (each.at, each.phase != Phase.CLOSED and not each.is_suspended)
        for each in changes.order_by("id")
    )


def _steps(
    agreement: MakerAgreement, instrument: Instrument, start: datetime, end: datetime
) -> Iterator[quoting.OrderStep]:
    """Those of every flagged order that was alive at some time in the session."""
    own = Order.objects.filter(company=agreement.company_id, instrument=instrument)
    flagged = own.filter(market_maker=True)
    alive = flagged.live() | flagged.filter(updated_at__gte=start)
    events = OrderEvent.objects.filter(order__in=alive, at__lte=end).order_by("id")
    rows = events.values_list("at", "order", "order__side", "state", "price", "open_volume")
    for at, order, side, state, price, volume in rows.iterator():
        shown = price if state == OrderState.RESTING else None
        yield quoting.OrderStep(at, order, side, shown, volume)
