"""Who may know of a suspicion, and the evidence behind each alert."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.models import User
from core.roles import Role
from oversight.models import Alert, SurveillanceCase
from oversight.rules.surveillance import THRESHOLDS
from trading.choices import Side
from trading.models import Trade

INVESTIGATORS = frozenset({Role.CHAIR, Role.BOARD})
READERS = INVESTIGATORS | {Role.AUDITOR}

FIGURES = {
    "volume": _("Volume traded with itself"),
    "market_share": _("Share of the session's volume (%)"),
    "round_trips": _("Round trips"),
    "returned_volume": _("Volume that came back"),
    "turnover_share": _("Share of the busier member's volume (%)"),
    "pulled_volume": _("Volume pulled"),
    "usual_volume": _("Other members' median order"),
    "settlement_price": _("Mean price with these trades"),
    "price_without": _("Settlement price without them"),
    "move": _("Move of the price (%)"),
    "by_number": _("Ratio by number"),
    "max_by_number": _("Maximum by number"),
    "by_volume": _("Ratio by volume"),
    "max_by_volume": _("Maximum by volume"),
}


@dataclass(frozen=True)
class PulledOrder:
    order: int
    side: Side
    price: Decimal
    volume: int
    placed_at: datetime
    pulled_at: datetime


def alerts(user: User) -> QuerySet[Alert]:
    found = Alert.objects.select_related("instrument", "member", "other_member", "case")
    return found if user.role in READERS else found.none()


def cases(user: User) -> QuerySet[SurveillanceCase]:
    found = SurveillanceCase.objects.select_related("member", "closed_by")
    return found if user.role in READERS else found.none()


def cases_open_to(alert: Alert) -> QuerySet[SurveillanceCase]:
    """Open cases on the alert's market that already concern one of its members."""
    members = alert.members
    related = Q(alerts__member__in=members) | Q(alerts__other_member__in=members)
    open_cases = SurveillanceCase.objects.filter(state=SurveillanceCase.State.OPEN)
    return open_cases.filter(related, market=alert.instrument.market).distinct()


def other_alerts_on(alert: Alert, user: User) -> QuerySet[Alert]:
    members = alert.members
    return (
        alerts(user)
        .filter(Q(member__in=members) | Q(other_member__in=members))
        .exclude(pk=alert.pk)
    )


def figures_of(alert: Alert) -> list[tuple[StrOrPromise, Decimal]]:
    found = [(label, alert.figures.get(name)) for name, label in FIGURES.items()]
    return [(label, Decimal(value)) for label, value in found if value is not None]


def thresholds_of(alert: Alert) -> list[tuple[StrOrPromise, Decimal]]:
    return [
        (parameter.label, Decimal(alert.thresholds[name]))
        for name, parameter in THRESHOLDS.items()
        if name in alert.thresholds
    ]


def trades_of(alert: Alert) -> QuerySet[Trade]:
    return (
        Trade.objects.filter(pk__in=alert.trade_ids)
        .select_related("buyer", "seller")
        .order_by("id")
    )


def pulled_orders_of(alert: Alert) -> list[PulledOrder]:
    return [
        PulledOrder(
            each["order"],
            Side(each["side"]),
            Decimal(each["price"]),
            each["volume"],
            datetime.fromisoformat(each["placed_at"]),
            datetime.fromisoformat(each["pulled_at"]),
        )
        for each in alert.pulled_orders
    ]
