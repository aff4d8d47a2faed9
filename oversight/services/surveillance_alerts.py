"""Running the detectors over what the markets did, and raising alerts."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import at_warsaw
from core.roles import Role
from core.services import notices
from core.text import phrase
from core.venues import Market
from core.workflow import lock
from oversight.detectors import examine, ratio_breaches
from oversight.detectors.records import Finding, Limits, Pattern, Ratios
from oversight.models import Alert, SessionScan
from oversight.rules.surveillance import THRESHOLDS
from oversight.selectors.tapes import tapes_of
from trading.models import MarketState, OrderRatio, Session

_THRESHOLD_PREFIXES = {
    Pattern.SELF_TRADE: "self_trade_",
    Pattern.ROUND_TRIP: "round_trip_",
    Pattern.PULLED_ORDER: "pull_",
    Pattern.CLOSING_PRICE: "close_",
    Pattern.RATIO: "ratio_",
}


def limits_on(market: str, day: date) -> Limits:
    return Limits(**{name: each.at(market, at_warsaw(day)) for name, each in THRESHOLDS.items()})


@transaction.atomic
def scan(session: Session, *, actor: Actor) -> list[Alert]:
    """Read the session unless nothing has happened since the last time. Returns the new alerts."""
    require(actor)
    last = lock(SessionScan.objects.get_or_create(session=session)[0])
    session = Session.objects.get(pk=session.pk)
    # Read before the tapes, so that whatever comes meanwhile is left for the next scan.
    states = MarketState.objects.filter(market=session.market)
    sequence = states.values_list("sequence", flat=True).first() or 0
    stands = (sequence, session.closed_at, session.revision)
    if stands == (last.sequence, last.closed_at, last.revision):
        return []
    last.sequence, last.closed_at, last.revision = stands
    last.save()
    limits, raised = None, []
    for instrument, tape in tapes_of(session):
        limits = limits or limits_on(session.market, session.day)
        for finding in examine(tape, limits):
            raised.append(_raise(finding, limits, instrument, session.day, actor))
    return _announce(raised, session.market, session.day)


@transaction.atomic
def check_ratio(ratio: OrderRatio, *, actor: Actor) -> list[Alert]:
    """Raise the alert for a stored breach of the ratios, once."""
    require(actor)
    ratio = lock(ratio)
    if ratio.breach is None or Alert.objects.filter(ratio=ratio).exists():
        return []
    market = ratio.instrument.market
    limits = limits_on(market, ratio.day)
    maxima = (ratio.max_by_number, ratio.max_by_volume)
    day = Ratios(ratio.company_id, ratio.breach.found_at, ratio.by_number, ratio.by_volume, *maxima)
    raised = [
        _raise(finding, limits, ratio.instrument_id, ratio.day, actor, ratio=ratio)
        for finding in ratio_breaches([day], limits)
    ]
    return _announce(raised, market, ratio.day)


def _raise(
    finding: Finding, limits: Limits, instrument: int, day: date, actor: Actor, **links: Any
) -> Alert | None:
    """A new alert, unless a waiting one takes the evidence or earlier cases hold all of it."""
    member, other = (*finding.members, None)[:2]
    key = {
        "pattern": finding.pattern.value,
        "instrument_id": instrument,
        "day": day,
        "member_id": member,
        "other_member_id": other,
    }
    evidence = _evidence(finding, limits)
    earlier = list(Alert.objects.filter(**key).order_by("id").select_for_update(no_key=True))
    if waiting := next((each for each in earlier if each.case_id is None), None):
        Alert.objects.filter(pk=waiting.pk).update(**evidence)
        return None
    alert = Alert(**key, **evidence, **links)
    if earlier and _items(alert) <= set().union(*map(_items, earlier)):
        return None
    alert.save()
    audit.record("alert.raise", _("Raised a surveillance alert"), actor=actor, about=alert)
    return alert


def _items(alert: Alert) -> set[object]:
    return {*alert.trade_ids, *((each["order"], each["pulled_at"]) for each in alert.pulled_orders)}


def _evidence(finding: Finding, limits: Limits) -> dict[str, Any]:
    prefix = _THRESHOLD_PREFIXES[finding.pattern]
    return {
        "last_seen_at": finding.at,
        "figures": dict(finding.figures),
        "thresholds": {k: v for k, v in asdict(limits).items() if k.startswith(prefix)},
        "trade_ids": [deal.id for deal in finding.deals],
        "pulled_orders": [
            {
                "order": pull.order,
                "side": pull.side,
                "price": str(Decimal(pull.price).scaleb(-2)),
                "volume": pull.volume,
                "placed_at": pull.placed_at.isoformat(),
                "pulled_at": pull.pulled_at.isoformat(),
                "trade": pull.deal,
            }
            for pull in finding.pulls
        ],
    }


def _announce(raised: Iterable[Alert | None], market: str, day: date) -> list[Alert]:
    """One notice for them all. It goes by e-mail too, so it names nobody."""
    if new := [alert for alert in raised if alert]:
        template = _("New surveillance alerts (%(count)s): %(market)s, %(day)s")
        title = phrase(template, count=len(new), market=Market(market), day=day)
        link = reverse("admin:oversight_alert_changelist") + "?stage=new"
        notices.tell_role(Role.CHAIR, "surveillance.alerts", title, link=link)
    return new
