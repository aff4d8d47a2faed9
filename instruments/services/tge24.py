"""Hourly prices, the TGe24 index that they give, and the futures' final settlement prices."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.db import connection, transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require
from core.calendar import WARSAW, at_warsaw, today
from core.errors import Conflict
from core.money import round_to_grosz
from core.roles import Role
from core.services import notices
from core.tables import Column, Number, Row, Source, Table, WallClock, read_bytes, read_table
from core.tables.imports import Importer, Report
from core.text import phrase
from core.venues import Market
from core.workflow import lock
from instruments import signals
from instruments.delivery import HOUR, hours_in
from instruments.models import FixingDay, Index, IndexValue, Instrument
from instruments.services.prices import HIGHEST_PRICE
from instruments.services.results_import import IMPORTERS

COLUMNS = [
    Column("date", WallClock(), aliases=["data", "data dostawy", "doba", "day", "czas", "time"]),
    Column("hour", aliases=["godzina", "godzina dostawy"], optional=True),
    Column(
        "fixing_i_price",
        Number(places=2, minimum=-HIGHEST_PRICE, maximum=HIGHEST_PRICE),
        aliases=["kurs fixingu I", "fixing I kurs", "fixing I", "cena", "kurs", "price"],
        blank=True,
    ),
]
# Tables with no offsets mark the second 02:00 of the night that the clocks go back like this.
REPEATED_HOUR_MARK = time(2, 30)

Prices = list[Decimal | None]


def mean(prices: Sequence[Decimal]) -> Decimal:
    return round_to_grosz(sum(prices, Decimal(0)) / len(prices))


@transaction.atomic
def import_hourly_prices(source: Source, *, actor: Actor) -> Report:
    """Only a day with all its hours gets an index. A later file may fill in the missing ones."""
    require(actor, *IMPORTERS)
    content = read_bytes(source)
    table = read_table(content, COLUMNS)
    given = _by_day(table)
    table.raise_if_rejected()
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('instruments.tge24'))")

    first, last = min(given), max(given)
    stored = FixingDay.objects.filter(day__range=(first, last))
    known: dict[date, Prices] = dict(stored.values_list("day", "prices"))
    changed = {}
    for day, prices in given.items():
        pairs = zip(known.get(day, prices), prices, strict=True)
        merged = [old if new is None else new for old, new in pairs]
        if merged != known.get(day):
            changed[day] = known[day] = merged
    indexed = _store(changed)
    settled = _settle_futures(actor)

    span = [first + timedelta(days=n) for n in range((last - first).days + 1)]
    incomplete = [day for day in span if None in known.get(day, [None])]
    facts = {
        "rows": len(table),
        "first_day": first,
        "last_day": last,
        "days_changed": len(changed),
        "index_values": indexed,
        "incomplete_days": incomplete,
        "final_prices": {each.code: each.final_settlement_price for each in settled},
    }
    if changed:
        summary, digest = _("Imported hourly prices"), hashlib.sha256(content).hexdigest()
        audit.record("hourly_prices.import", summary, actor=actor, sha256=digest, file=facts)
    read = _(
        "Rows read: %(rows)s, from %(first_day)s to %(last_day)s. Days added or changed: "
        "%(days_changed)s. TGe24 values set: %(index_values)s."
    )
    lines = [phrase(read, **facts), *map(_final_price_of, settled)]
    return Report(lines, facts, [*_gaps(incomplete, known), *table.notes])


def _by_day(table: Table) -> dict[date, Prices]:
    hours: dict[date, dict[int, Row]] = defaultdict(dict)
    latest = today() + timedelta(days=1)  # the fixing is held on the day before delivery
    for row in table:
        day = row["date"].date()
        if day > latest:
            table.reject(row, "date", gettext("The day has not come yet."))
            continue
        place = _place_in_day(row, hours[day])
        if place is None:
            # A table with 24 lines for every day leaves empty the hour that the clocks skip.
            if row["fixing_i_price"] is not None:
                message = gettext("This is not one of the day's %(count)s whole hours.")
                table.reject(
                    row, "hour" if row["hour"] else "date", message % {"count": hours_in(day)}
                )
        elif (earlier := hours[day].setdefault(place, row)) is not row:
            message = gettext("Row %(row)s already gives this hour.")
            table.reject(row, "date", message % {"row": earlier.number})
    return {
        day: [rows[n]["fixing_i_price"] if n in rows else None for n in range(hours_in(day))]
        for day, rows in hours.items()
    }


def _place_in_day(row: Row, taken: dict[int, Row]) -> int | None:
    """Whole hours since midnight, from an hour's number (1 to 25) or from its start."""
    start: datetime = row["date"]
    day, clock = start.date(), start.time()
    if row["hour"]:
        if found := re.fullmatch(r"H?([0-9]{1,2})", row["hour"]):
            return int(found[1]) - 1 if 1 <= int(found[1]) <= hours_in(day) else None
        try:
            clock = time.fromisoformat(row["hour"].zfill(5))
        except ValueError:
            return None
    is_repeat = clock == REPEATED_HOUR_MARK or (clock == time(2) and 2 in taken)
    if is_repeat and hours_in(day) == 25:
        return 3
    moment = at_warsaw(day, clock)
    place, rest = divmod(moment - at_warsaw(day), HOUR)
    return None if rest or moment.astimezone(WARSAW).time() != clock else place


def _store(days: dict[date, Prices]) -> int:
    values = {
        day: mean([price for price in prices if price is not None])
        for day, prices in days.items()
        if None not in prices
    }
    _refuse_changes_under_final_prices(values)
    FixingDay.objects.bulk_create(
        [
            FixingDay(day=day, prices=prices, is_complete=day in values)
            for day, prices in days.items()
        ],
        batch_size=500,
        update_conflicts=True,
        unique_fields=["day"],
        update_fields=["prices", "is_complete"],
    )
    IndexValue.objects.bulk_create(
        [IndexValue(index=Index.TGE24, day=day, value=value) for day, value in values.items()],
        batch_size=2000,
        update_conflicts=True,
        unique_fields=["index", "day"],
        update_fields=["value"],
    )
    return len(values)


def _refuse_changes_under_final_prices(values: dict[date, Decimal]) -> None:
    for old in IndexValue.objects.filter(index=Index.TGE24, day__in=values):
        if old.value == values[old.day]:
            continue
        start = at_warsaw(old.day)
        covering = Instrument.objects.filter(delivery_start__lte=start, delivery_end__gt=start)
        if settled := covering.exclude(final_settlement_price=None).first():
            message = _(
                "Nothing was loaded. The file would change TGe24 of %(day)s, on which the final "
                "settlement price of %(code)s rests."
            )
            raise Conflict("already_settled", phrase(message, day=old.day, code=settled))


def _settle_futures(actor: Actor) -> list[Instrument]:
    """Ruling: a future's final settlement price is the mean of TGe24 over its days."""
    settled = []
    for future in Instrument.objects.filter(market=Market.TGE24, final_settlement_price=None):
        days = list(period.days()) if (period := future.contract.period) else []
        values = IndexValue.objects.filter(index=Index.TGE24, day__in=days)
        if len(values) != len(days):
            continue
        future = lock(future)
        future.final_settlement_price = mean([each.value for each in values])
        future.save()
        settled.append(future)
        title = _final_price_of(future)
        data = {"instrument": future.code, "price": future.final_settlement_price}
        audit.record(
            "instrument.final_price", title, actor=actor, about=future, price=data["price"]
        )
        if future.state != Instrument.State.HISTORIC:
            notices.publish("instrument.final_price", title, about=future, data=data)
            notices.tell_role(Role.CLEARING, "instrument.final_price", title, about=future)
            signals.final_price_set.send(Instrument, instrument=future, actor=actor)
    return settled


def _final_price_of(future: Instrument) -> StrOrPromise:
    message = _("Final settlement price of %(code)s: %(price)s PLN")
    return phrase(message, code=future, price=future.final_settlement_price)


def _gaps(days: list[date], known: dict[date, Prices]) -> list[StrOrPromise]:
    """A line for each incomplete day, and one for each run of days that are wholly absent."""
    lines = []
    absent = {day for day in days if day not in known}
    one_day = timedelta(days=1)
    for day in days:
        if day in known:
            fixing = FixingDay(day=day, prices=known[day])
            message = _("%(day)s is incomplete and has no TGe24: %(count)s of %(hours)s hours.")
            count = len(fixing.prices) - len(fixing.missing_hours)
            lines.append(phrase(message, day=day, count=count, hours=len(fixing.prices)))
        elif day - one_day not in absent:
            last = day
            while last + one_day in absent:
                last += one_day
            message = _("There are no prices, and so no TGe24, from %(first)s to %(last)s.")
            lines.append(phrase(message, first=day, last=last))
    return lines


HOURLY_PRICES = Importer(
    _("Import hourly prices"),
    _(
        "Fixing I prices of the day-ahead market, one row for each hour. Give the hour's start "
        "with the date, or its number from 1 to 25 in a column of its own."
    ),
    IMPORTERS,
    import_hourly_prices,
    COLUMNS,
)
