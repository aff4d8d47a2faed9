"""What is measured once a session is final: order-to-trade ratios and market makers' quoting."""

from collections import defaultdict
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Case, Count, F, OuterRef, Q, Subquery, Sum, When
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import at_warsaw
from core.services import notices
from core.text import phrase
from core.venues import Market
from core.workflow import lock
from trading import rules, signals
from trading.choices import Step, Validity
from trading.models import (
    MakerAgreement,
    OrderEvent,
    OrderRatio,
    QuotingDay,
    RatioBreach,
    Session,
    Trade,
)
from trading.selectors import makers
from trading.services.exchange import OPERATORS

# Regulation 2017/566. A suspension with a cause is the kill function's or the exchange's.
COUNTS_ONCE = (
    Q(step__in=[Step.ENTERED, Step.CANCELLED, Step.ACTIVATED])
    | Q(step=Step.SUSPENDED, reason="")
    | Q(step=Step.DROPPED, order__validity__in=[Validity.FAK, Validity.FOK])
)
COUNTS_TWICE = Q(step__in=[Step.CHANGED, Step.REDUCED])
EXECUTED = Q(step=Step.TRADED, trade__state=Trade.State.CONCLUDED)


@transaction.atomic
def measure_ratios(session: Session, *, actor: Actor) -> None:
    """Each member's ratios in each instrument (RIF 2021 §25; OTF §60). A session has them once."""
    require(actor, *OPERATORS)
    session = lock(session)
    if OrderRatio.objects.filter(day=session.day, instrument__market=session.market).exists():
        return
    if not (ratios := _count_orders(session)):
        return
    most_by_number, most_by_volume = (
        rule.at(session.market, session.opened_at)
        for rule in (rules.MAX_RATIO_BY_NUMBER, rules.MAX_RATIO_BY_VOLUME)
    )
    exceeded = defaultdict(list)
    for ratio in ratios:
        ratio.max_by_number, ratio.max_by_volume = most_by_number, most_by_volume
        if ratio.is_exceeded:
            exceeded[ratio.company_id].append(ratio)
    for company_id in sorted(exceeded):
        _record_breach(session, exceeded[company_id])
    OrderRatio.objects.bulk_create(ratios)
    summary = _("Reckoned the order-to-trade ratios")
    audit.record("session.ratios", summary, actor=actor, about=session, breaches=len(exceeded))


@transaction.atomic
def measure_quoting(session: Session, *, actor: Actor) -> None:
    """Each market maker's day in each of its instruments. A session has them once."""
    require(actor, *OPERATORS)
    session = lock(session)
    agreements = MakerAgreement.objects.filter(market=session.market).filter(
        Q(state=MakerAgreement.State.IN_FORCE) | Q(events__at__gte=session.opened_at)
    )
    for agreement in agreements.exclude(days__day=session.day).distinct().order_by("id"):
        if not (days := QuotingDay.objects.bulk_create(makers.measure(agreement, session))):
            continue
        missed = [day.instrument.code for day in days if not day.is_met]
        summary = _("Measured the market maker's quoting")
        details: dict[str, Any] = {"agreement": agreement.number, "missed": missed}
        audit.record("session.quoting", summary, actor=actor, about=session, **details)
        if missed:
            _tell_of_miss(agreement, session, missed)
        signals.quoting_measured.send(QuotingDay, agreement=agreement, days=days)


def _count_orders(session: Session) -> list[OrderRatio]:
    day = session.day
    events = OrderEvent.objects.filter(
        at__gte=at_warsaw(day),
        at__lt=at_warsaw(day + timedelta(days=1)),
        at__lte=session.closed_at,
        order__market=session.market,
        order__on_behalf=False,
        order__auction=None,
    )
    earlier = OrderEvent.objects.filter(order=OuterRef("order"), id__lt=OuterRef("id"))
    volume_before = Subquery(earlier.order_by("-id").values("open_volume")[:1])
    volume = Case(When(COUNTS_TWICE, F("open_volume") + volume_before), default="open_volume")
    rows = (
        events.filter(COUNTS_ONCE | COUNTS_TWICE | EXECUTED)
        .values(company_id=F("order__company"), instrument_id=F("order__instrument"))
        .annotate(
            orders=Count("id", filter=COUNTS_ONCE) + 2 * Count("id", filter=COUNTS_TWICE),
            executed_orders=Count("order", filter=EXECUTED, distinct=True),
            order_volume=Sum(volume, filter=COUNTS_ONCE | COUNTS_TWICE, default=0),
            traded_volume=Sum("trade__volume", filter=EXECUTED, default=0),
        )
        .order_by("company_id", "instrument_id")
    )
    return [OrderRatio(day=day, **row) for row in rows if row["orders"]]


def _record_breach(session: Session, ratios: list[OrderRatio]) -> None:
    company, market = ratios[0].company, Market(session.market)
    breach, _created = RatioBreach.objects.get_or_create(
        company=company, venue=market.venue, day=session.day
    )
    for ratio in ratios:
        ratio.breach = breach
    title = _("The order-to-trade ratio was exceeded: %(market)s, %(day)s")
    codes = [ratio.instrument.code for ratio in ratios]
    notices.tell_company(
        company,
        "order_ratio.exceeded",
        phrase(title, market=market, day=session.day),
        phrase(_("Instruments: %(codes)s."), codes=codes),
        about=breach,
        link=reverse("order-ratio-list"),
        data={"day": session.day, "instruments": codes},
    )


def _tell_of_miss(agreement: MakerAgreement, session: Session, codes: list[str]) -> None:
    title = _("The quoting duty under agreement %(number)s was not met on %(day)s")
    notices.tell_company(
        agreement.company,
        "market_maker.duty_missed",
        phrase(title, number=agreement.number, day=session.day),
        phrase(_("Instruments: %(codes)s."), codes=codes),
        about=agreement,
        link=agreement.get_absolute_url(),
        data={"agreement": agreement.pk, "day": session.day, "instruments": codes},
    )
