"""The published tariff."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cancellations import rules as cancellations
from core.rules import Parameter, Scope, Timeline, scope_label
from core.venues import Market, Venue
from fees.choices import Fee
from fees.rules import ITEMS, MARKET_MAKER_DISCOUNT, PRICES

_CANCELLATIONS = [
    ("3.1.1", cancellations.REQUEST_FEE, "PLN"),
    ("3.1.2", cancellations.GRANTED_FEE_RATE, "%"),
    ("3.1.2", cancellations.GRANTED_FEE_MINIMUM, "PLN"),
    ("3.1.2", cancellations.GRANTED_FEE_MAXIMUM, "PLN"),
]


@dataclass(frozen=True)
class TariffItem:
    """`parameter` and `scope` are what an amendment names."""

    venue: Venue
    item: str
    parameter: str
    scope: str
    label: StrOrPromise
    value: Decimal
    unit: StrOrPromise
    changes_at: datetime | None
    next_value: Decimal | None


def tariff() -> list[TariffItem]:
    items = [_item(*declared) for declared in _declared()]
    return sorted(
        items, key=lambda each: (Venue.values.index(each.venue), not each.item, each.item)
    )


def _declared() -> Iterator[tuple[str, Parameter[Decimal], Scope, StrOrPromise]]:
    for (fee, scope), item in ITEMS.items():
        per_unit = _("PLN an allowance") if scope == Market.EUA else "PLN/MWh"
        yield item, PRICES[fee], scope, per_unit if fee == Fee.TRADE else "PLN"
    for venue in Venue:
        yield from ((item, parameter, venue, unit) for item, parameter, unit in _CANCELLATIONS)
        yield "", MARKET_MAKER_DISCOUNT, venue, "%"


def _item(item: str, parameter: Parameter[Decimal], scope: Scope, unit: StrOrPromise) -> TariffItem:
    assert scope
    timeline = parameter.timeline(scope)
    changes_at = _next_change(timeline)
    is_market = isinstance(scope, Market)
    return TariffItem(
        venue=scope.venue if isinstance(scope, Market) else scope,
        item=item,
        parameter=parameter.key,
        scope=scope,
        label=f"{parameter.label}: {scope_label(scope)}" if is_market else parameter.label,
        value=timeline.at(timezone.now()),
        unit=unit,
        changes_at=changes_at,
        next_value=timeline.at(changes_at) if changes_at else None,
    )


def _next_change(timeline: Timeline[Decimal]) -> datetime | None:
    now = timezone.now()
    edges = (edge for *period, _value in timeline.newest_first for edge in period if edge)
    changes = (edge for edge in edges if edge > now and timeline.at(edge) != timeline.at(now))
    return min(changes, default=None)
