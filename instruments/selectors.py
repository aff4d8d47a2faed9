"""Reads. What is known of instruments is the same for everyone, so none of them asks who."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.errors import Refusal
from core.text import phrase
from core.venues import Venue
from instruments.codes import parse_code
from instruments.models import AnnouncedPrice, DailyResult, Instrument, PeakDayException
from instruments.rules import IDLE_MONTHS


def instrument_by_code(code: str, *, field: str = "instrument") -> Instrument:
    """The series with this code in any letter case, or a refusal as `unknown_instrument`."""
    try:
        return Instrument.objects.get(code=parse_code(code).code)
    except (Refusal, Instrument.DoesNotExist):
        message = phrase(_("There is no instrument “%(code)s”."), code=code[:40])
        raise Refusal("unknown_instrument", message, field=field) from None


def with_reference_price(instruments: QuerySet[Instrument], day: date) -> QuerySet[Instrument]:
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
    return {row["id"]: row["reference_price"] for row in found.values()}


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
