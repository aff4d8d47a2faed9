"""Filters that the portal's lists and the routes share."""

from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.filters import DayFilter, DaysFilter, FlagWidget
from core.venues import Market
from trading.choices import OrderState, Side
from trading.models import Trade
from trading.models.orders import LIVE


class _InstrumentFilter(filters.FilterSet):
    instrument = filters.CharFilter("instrument__code", "iexact", label=_("Instrument"))
    market = filters.ChoiceFilter(choices=Market.choices, label=_("Market"))


class OrderFilter(_InstrumentFilter):
    state = filters.ChoiceFilter(
        choices=[("live", _("any that has not ended")), *OrderState.choices],
        method="in_state",
        label=_("State"),
    )
    side = filters.ChoiceFilter(choices=Side.choices, label=_("Side"))
    day = DayFilter("entered_at", "date", label=_("Day"))

    def in_state(self, orders: QuerySet[Any], name: str, state: str) -> QuerySet[Any]:
        return orders.filter(state__in=LIVE if state == "live" else [state])


class TradeFilter(DaysFilter, _InstrumentFilter):
    state = filters.ChoiceFilter(choices=Trade.State.choices, label=_("State"))


class RatioFilter(DaysFilter, _InstrumentFilter):
    market = filters.ChoiceFilter("instrument__market", choices=Market.choices, label=_("Market"))
    is_exceeded = filters.BooleanFilter(
        "breach", "isnull", exclude=True, label=_("Maximum exceeded"), widget=FlagWidget
    )
