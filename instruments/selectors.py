"""Reads. Instruments are public, apart from results whose publication the Board delays."""

from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, TextField
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.compiled import Compiled
from core.errors import Refusal
from core.roles import INSIDERS, Role
from core.selectors import Visitor
from core.text import phrase
from core.venues import Market, Venue
from instruments.codes import parse_code
from instruments.models import (
    AnnouncedPrice,
    DailyResult,
    Index,
    IndexValue,
    Instrument,
    ListingCalendar,
    PeakDayException,
    Standard,
    Suspension,
)
from instruments.rules import IDLE_MONTHS

# They read instruments in the back office, and results before their publication.
OVERSEERS = INSIDERS | {Role.CLEARING, Role.KNF, Role.URE}


def results(visitor: Visitor) -> QuerySet[DailyResult]:
    found = DailyResult.objects.select_related("instrument")
    return found if _reads_early(visitor) else found.filter(is_published=True)


def index_values(visitor: Visitor) -> QuerySet[IndexValue]:
    if _reads_early(visitor):
        return IndexValue.objects.all()
    delayed = DailyResult.objects.filter(instrument__market=Market.EUA, is_published=False)
    return IndexValue.objects.exclude(index=Index.TGEEUA, day__in=delayed.values("day"))


def _reads_early(visitor: Visitor) -> bool:
    return getattr(visitor, "role", None) in OVERSEERS


def instruments(visitor: Visitor) -> QuerySet[Instrument]:
    """Each has `last_settlement_price` and `last_traded_on`, from the results the visitor sees."""
    own = results(visitor).filter(instrument=OuterRef("pk")).order_by("-day")
    priced = own.filter(settlement_price__isnull=False)
    return Instrument.objects.annotate(
        last_settlement_price=Subquery(priced.values("settlement_price")[:1]),
        last_traded_on=Subquery(own.filter(volume__gt=0).values("day")[:1]),
    )


def suspensions() -> QuerySet[Suspension]:
    return Suspension.objects.select_related("instrument", "resolution")


_BY_CODE = Compiled(lambda code: Instrument.objects.filter(code=code).order_by(), code=TextField())


def instrument_by_code(code: str, *, field: str = "instrument") -> Instrument:
    """The series with this code in any letter case, or a refusal as `unknown_instrument`."""
    try:
        return _BY_CODE.records(code=parse_code(code).code)[0]
    except (Refusal, IndexError):
        message = phrase(_("There is no instrument “%(code)s”."), code=code[:40])
        raise Refusal("unknown_instrument", message, field=field) from None


def with_reference_price(instruments: QuerySet[Instrument], day: date) -> QuerySet[Any]:
    """Annotate `reference_price`, from which that day's static band is reckoned.

    It is the last settlement price before the day (SZO §33.1), which for allowances is TGEeua,
    unless the exchange has announced a price since (SZO §34). It is None where there is neither.
    """
    settled = DailyResult.objects.filter(day__lt=day, settlement_price__isnull=False)
    settled_since = settled.filter(instrument=OuterRef("instrument"), day__gte=OuterRef("day"))
    announced = AnnouncedPrice.objects.filter(~Exists(settled_since), day__lte=day)
    return instruments.annotate(
        reference_price=Coalesce(
            Subquery(announced.filter(instrument=OuterRef("pk")).values("price")[:1]),
            Subquery(settled.filter(instrument=OuterRef("pk")).values("settlement_price")[:1]),
        )
    )


def reference_prices(instrument_ids: Iterable[int], day: date) -> dict[int, Decimal | None]:
    found = with_reference_price(Instrument.objects.filter(pk__in=instrument_ids), day)
    return dict(found.values_list("pk", "reference_price"))


def reference_price(instrument: Instrument, day: date | None = None) -> Decimal | None:
    return reference_prices([instrument.pk], day or today())[instrument.pk]


def idle_instruments() -> QuerySet[Instrument]:
    """Series quoted for the last three whole months, with no trade in them or since."""
    day = today()
    idle = Q()
    for venue in Venue:
        since = day - relativedelta(months=IDLE_MONTHS.at(venue))
        traded = DailyResult.objects.filter(instrument=OuterRef("pk"), day__gte=since, volume__gt=0)
        idle |= Q(~Exists(traded), venue=venue, first_trading_day__lte=since)
    return Instrument.objects.quoted_on(day).filter(idle)


def peak_day_exceptions() -> dict[date, bool]:
    return dict(PeakDayException.objects.values_list("day", "is_peak_day"))


def standards() -> QuerySet[Any]:
    """Each has `listed_until`, the last day that its calendars cover."""
    latest = ListingCalendar.objects.filter(standard=OuterRef("pk")).order_by("-last_day")
    found = Standard.objects.select_related("resolution")
    return found.annotate(listed_until=Subquery(latest.values("last_day")[:1]))


def has_traded(instrument: Instrument) -> bool:
    return instrument.results.filter(source=DailyResult.Source.SESSION, volume__gt=0).exists()


def awaiting_reference_price() -> QuerySet[Instrument]:
    """Series quoted within a week that lack a reference, and so a band (RIF 2015 §11.3)."""
    day = today() + timedelta(weeks=1)
    due = Instrument.objects.live().filter(first_trading_day__lte=day)
    return with_reference_price(due, day).filter(Q(reference_price=None))


def awaiting_final_price() -> QuerySet[Instrument]:
    """Futures once traded here whose delivery is over, though some day of it has no TGe24."""
    futures = Instrument.objects.filter(market=Market.TGE24, final_settlement_price=None)
    return futures.exclude(state=Instrument.State.HISTORIC).filter(delivery_end__lte=timezone.now())


def days_without_tge24(future: Instrument) -> list[date]:
    """The days of its delivery, up to today, that keep a future from its final price."""
    period, latest = future.contract.period, today()
    days = [day for day in period.days() if day <= latest] if period else []
    known = IndexValue.objects.filter(index=Index.TGE24, day__in=days)
    return sorted(set(days) - set(known.values_list("day", flat=True)))
