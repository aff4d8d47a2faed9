"""Discretion in the portal, and what its pages share with the admin."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.models import User
from core.ui.cells import Column, Link
from core.ui.charts import Chart, Series, Threshold
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, table
from instruments.models import Instrument
from trading.models import DiscretionAnalysis, DiscretionReference, DiscretionSwitch
from trading.selectors import discretion as selectors

SESSIONS_CHARTED = 20
SESSIONS_LISTED = 5
ANALYSIS_COLUMNS: list[Column] = [
    "day", "traded", "unfilled_buys", "unfilled_sells", (_("Conditions met"), "meets_conditions"),
]  # fmt: skip


def analysis_of(instrument: Instrument, user: User) -> Iterator[Section]:
    """The last sessions against the thresholds now in force. Only for those who oversee."""
    rows = list(selectors.analyses(user).filter(instrument=instrument)[:SESSIONS_CHARTED])
    usual = selectors.references_for([instrument]).get(instrument.pk) if rows else None
    if usual is None:
        return

    def series(label: Any, name: str) -> Series:
        return Series(label, [(row.day, getattr(row, name)) for row in reversed(rows)], "bars")

    title = _("Discretion: the last sessions")
    yield table(title, rows[:SESSIONS_LISTED], ANALYSIS_COLUMNS, user, model=DiscretionAnalysis)
    yield Chart(
        _("Volume traded against its threshold"),
        [series(_("Volume traded"), "traded")],
        [Threshold(_("Average daily volume traded"), usual.traded)],
    ).section()
    yield Chart(
        _("Unfilled orders against their thresholds"),
        [
            series(_("Unfilled buys"), "unfilled_buys"),
            series(_("Unfilled sells"), "unfilled_sells"),
        ],
        [
            Threshold(_("Average daily unfilled buys"), usual.unfilled_buys),
            Threshold(_("Average daily unfilled sells"), usual.unfilled_sells),
        ],
    ).section()


def _cap_today(switch: DiscretionSwitch) -> Any:
    cap = selectors.caps_on([switch.instrument], today()).get(switch.instrument_id)
    return cap or _("no cap")


class SwitchRecord(RecordPages):
    title = _("Discretion")
    introduction = _(
        "While a series trades thinly, the exchange may cap the contracts in one order. Each "
        "switch is published before the session from which it applies."
    )
    columns: Sequence[Column] = [
        (_("Instrument"), "instrument__code"), "direction", "cap", "first_day", "state",
    ]  # fmt: skip
    facts: Sequence[Column] = [
        "state", "instrument", "direction", "cap", "day", "decided_at", "first_day",
        (_("Cap in force today"), _cap_today),
    ]  # fmt: skip
    search_fields: ClassVar[Any] = ["instrument__code"]

    def visible(self, user: Any) -> QuerySet[DiscretionSwitch]:
        return selectors.switches(user)

    def sections(self, record: DiscretionSwitch, user: User) -> Iterable[Section]:
        if usual := selectors.references_for([record.instrument]).get(record.instrument_id):
            columns: list[Column] = [(_("Series or group"), lambda each: each), *FIGURES]
            yield table(_("Discretion parameters"), [usual], columns, user, model=type(usual))
        yield from analysis_of(record.instrument, user)


FIGURES: list[Column] = ["traded", "unfilled_buys", "unfilled_sells", "trade_size", "cap"]


class ReferenceRecord(RecordPages):
    title = _("Discretion parameters")
    introduction = _(
        "Each session is compared with these averages, in contracts. A series' own parameters come "
        "before those of its group."
    )
    columns: Sequence[Column] = [(_("Series or group"), str), "kind", "first_day", "cap", "state"]
    facts: Sequence[Column] = [
        "state", "kind", "period_start", "period_end", *FIGURES, "decide_by", "decided_at",
        "first_day", "reason",
    ]  # fmt: skip

    def visible(self, user: Any) -> QuerySet[DiscretionReference]:
        return selectors.references(user)


class SwitchPages(SwitchRecord, PortalPages):
    name = "discretion"
    empty = _("No cap has been switched on yet.")
    is_public = True

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(_("Discretion parameters"), reverse("discretion-reference-list"))]


class ReferencePages(ReferenceRecord, PortalPages):
    name = "discretion-reference"
    is_public = True
