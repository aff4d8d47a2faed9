from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.tables.uploads import import_step
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.sections import Section
from core.ui.steps import Step
from core.venues import Market
from instruments import forms, selectors
from instruments.models import DailyResult, FixingDay, IndexValue
from instruments.services import prices
from instruments.services.results_import import RESULTS
from instruments.services.tge24 import HOURLY_PRICES
from instruments.views.indices import IndexText, hourly_prices


@admin.register(DailyResult)
class DailyResultAdmin(RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.MARKET, "table_chart", 36)
    columns = ["day", "instrument", "settlement_price", "settlement_method", "volume", "value"]
    facts = [
        *columns,
        "computed_price",
        "open_price",
        "close_price",
        "low_price",
        "high_price",
        "trade_count",
        "open_interest",
        "source",
        "is_published",
    ]
    date_hierarchy = "day"
    list_filter = ["instrument__market", "settlement_method", "source"]
    search_fields = ["instrument__code"]
    list_steps = [import_step(RESULTS)]
    steps = [
        Step(
            "override",
            _("Set another settlement price"),
            prices.override_settlement_price,
            {Role.BOARD},
            forms.OverrideForm,
            when=lambda result, user: result.instrument.market != Market.EUA,
            explanation=_("The resolution is adopted at once, and published with its reasons."),
        )
    ]

    def visible(self, user: Any) -> QuerySet[DailyResult]:
        return selectors.results(user)


@admin.register(IndexValue)
class IndexValueAdmin(IndexText, RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.MARKET, "show_chart", 38)
    date_hierarchy = "day"
    list_filter = ["index"]
    list_steps = [import_step(HOURLY_PRICES)]


@admin.register(FixingDay)
class FixingDayAdmin(RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.MARKET, "schedule", 39)
    columns = ["day", "is_complete", (_("Missing hours"), "missing_hours")]
    date_hierarchy = "day"
    list_filter = ["is_complete"]
    list_steps = [import_step(HOURLY_PRICES)]

    def sections(self, record: FixingDay, user: User) -> Iterable[Section]:
        yield hourly_prices(record, user)
