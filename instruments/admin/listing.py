from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import INSIDERS
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, itself, table
from core.ui.steps import Step
from instruments import forms, selectors
from instruments.delivery import PeriodKind
from instruments.models import ListingCalendar, PeakDayException, Standard
from instruments.services import listing, standards
from instruments.views.series import SIZE

DRAFTED = _("The draft is before the Board.")


def _series_ahead(standard: Standard) -> list[str]:
    counts = standard.series_ahead
    return [f"{kind.label}: {counts[kind]}" for kind in PeriodKind if kind in counts]


@admin.register(Standard)
class StandardAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.MARKET, "straighten", 34)
    columns = [
        (_("Standard"), str),
        (_("Market"), "market"),
        (_("Series traded at once"), _series_ahead),
        (_("Calendar runs to"), "listed_until"),
        "resolution",
    ]
    facts = [*columns[1:], "days_before_delivery", "contract_size"]
    list_steps = [
        Step(
            "draft",
            _("Draft a standard"),
            standards.draft_standard,
            listing.DRAFTERS,
            forms.StandardForm,
            explanation=_("It replaces the present standard. Listed series keep their terms."),
            done=DRAFTED,
        )
    ]
    steps = [
        Step(
            "calendar",
            _("Draft a listing calendar"),
            listing.draft_calendar,
            listing.DRAFTERS,
            forms.CalendarForm,
            explanation=_("The draft names every series that starts trading between these days."),
            done=DRAFTED,
        )
    ]

    def visible(self, user: Any) -> QuerySet[Standard]:
        return selectors.standards()

    def sections(self, record: Standard, user: User) -> Iterable[Section]:
        calendars = record.calendars.select_related("standard", "resolution")
        columns: list[Column] = [(_("Listing calendar"), itself), "resolution"]
        yield table(_("Listing calendars"), calendars, columns, user)


@admin.register(ListingCalendar)
class ListingCalendarAdmin(RecordAdmin):
    roles = INSIDERS
    columns = [(_("Listing calendar"), str), "standard", "resolution"]
    facts = ["standard", "first_day", "last_day", "resolution"]
    list_select_related = ["standard", "resolution"]

    def sections(self, record: ListingCalendar, user: User) -> Iterable[Section]:
        columns: list[Column] = [
            (_("Instrument"), itself),
            "state",
            SIZE,
            "first_trading_day",
            "last_trading_day",
        ]
        yield table(_("Instruments"), record.instruments.all(), columns, user)


@admin.register(PeakDayException)
class PeakDayExceptionAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.SETTINGS, "event", 35)
    columns = ["day", "is_peak_day", "reason"]
    list_steps = [
        Step(
            "set",
            _("Change a day"),
            standards.set_peak_day,
            listing.DRAFTERS,
            forms.PeakDayForm,
            explanation=_("It sizes the series drafted from now on. Listed ones keep their size."),
        )
    ]
