"""Which parameters and caps are in force, and who may read the analyses behind them."""

from collections.abc import Collection, Iterable
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Count, QuerySet, Sum

from core.calendar import at_warsaw
from core.money import round_to_grosz
from core.selectors import Visitor
from core.venues import Venue
from instruments.models import Instrument
from trading import rules
from trading.models import DiscretionAnalysis, DiscretionReference, DiscretionSwitch
from trading.models.discretion import Scope
from trading.selectors.orders import OVERSEERS

QUARTER_MONTHS = 3


def _oversees(visitor: Visitor) -> bool:
    return getattr(visitor, "role", None) in OVERSEERS


def references(visitor: Visitor) -> QuerySet[DiscretionReference]:
    found = DiscretionReference.objects.select_related("instrument")
    return found if _oversees(visitor) else found.filter(state=DiscretionReference.State.APPROVED)


def switches(visitor: Visitor) -> QuerySet[DiscretionSwitch]:
    found = DiscretionSwitch.objects.select_related("instrument")
    return found if _oversees(visitor) else found.filter(state=DiscretionSwitch.State.DECIDED)


def analyses(visitor: Visitor) -> QuerySet[DiscretionAnalysis]:
    found = DiscretionAnalysis.objects.select_related("instrument", "reference__instrument")
    return found if _oversees(visitor) else found.none()


def references_on(day: date = date.max) -> dict[Scope, DiscretionReference]:
    """By default the latest approved, though its first session may be still to come."""
    approved = DiscretionReference.objects.filter(first_day__lte=day).select_related("instrument")
    return {each.scope: each for each in approved.order_by("decided_at", "id")}


def references_for(
    series: Iterable[Instrument], day: date = date.max
) -> dict[int, DiscretionReference]:
    """By instrument id. A series' own parameters come before its group's."""
    by_scope, found = references_on(day), {}
    for each in series:
        group = (each.product, each.period_kind)
        if reference := by_scope.get((*group, each.pk)) or by_scope.get((*group, None)):
            found[each.pk] = reference
    return found


def last_switches(
    series: Collection[Instrument], day: date = date.max
) -> dict[int, DiscretionSwitch]:
    decided = DiscretionSwitch.objects.filter(instrument__in=series, first_day__lte=day)
    latest = decided.order_by("instrument_id", "-id").distinct("instrument_id")
    return {each.instrument_id: each for each in latest}


def caps_on(series: Iterable[Instrument], day: date) -> dict[int, int]:
    """The caps that bind in a day's session, by instrument id."""
    on_otf = [each for each in series if each.venue == Venue.OTF]
    switched = last_switches(on_otf, day)
    capped = [each for each in on_otf if each.pk in switched and switched[each.pk].turns_on]
    if not capped:
        return {}
    least = minimum_cap(day)
    return {pk: max(each.cap, least) for pk, each in references_for(capped, day).items()}


def minimum_cap(day: date) -> int:
    return rules.DISCRETION_MINIMUM_CAP.at(Venue.OTF, at_warsaw(day))


def series_in(scope: Scope) -> QuerySet[Instrument]:
    product, period_kind, instrument_id = scope
    found = Instrument.objects.filter(product=product, period_kind=period_kind)
    return found.filter(pk=instrument_id) if instrument_id else found


def averages(scope: Scope, first: date, last: date) -> dict[str, Decimal]:
    """OTF §68.2, for one series in one session. What the period cannot give is left out."""
    held = DiscretionAnalysis.objects.filter(
        instrument__in=series_in(scope), day__range=(first, last)
    )
    daily = ["traded", "unfilled_buys", "unfilled_sells"]
    sums = held.aggregate(Count("id"), *(Sum(name) for name in [*daily, "trade_count"]))
    if not sums["id__count"]:
        return {}
    found = {name: Decimal(sums[f"{name}__sum"]) / sums["id__count"] for name in daily}
    if sums["trade_count__sum"]:
        # Cut and not rounded, so that the cap can never pass the true average.
        found["trade_size"] = Decimal(100 * sums["traded__sum"] // sums["trade_count__sum"]) / 100
    return {name: round_to_grosz(value) for name, value in found.items()}


def last_four_quarters(day: date) -> tuple[date, date]:
    """The first and the last day of the four calendar quarters that ended before this day."""
    current = date(day.year, day.month - (day.month - 1) % QUARTER_MONTHS, 1)
    return current.replace(year=current.year - 1), current - timedelta(days=1)
