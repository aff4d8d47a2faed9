"""Listing calendars: which series trade and when, adopted by resolution."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core.actors import Actor, require
from core.calendar import business_days, today
from core.errors import Conflict, Refusal
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import resolutions
from core.text import phrase
from core.venues import Market, Venue
from core.workflow import advance, lock
from instruments import selectors, signals
from instruments.codes import CENTURY, Product, contract_for, parse_code
from instruments.delivery import Period
from instruments.models import Instrument, ListingCalendar, Standard
from instruments.rules import CALENDAR_NOTICE_DAYS

DRAFTERS = frozenset({Role.CHAIR, Role.OFFICER, Role.BOARD})
LONGEST_CALENDAR_DAYS = 731


@dataclass(frozen=True)
class PlannedSeries:
    code: str
    contract_size: int
    first_trading_day: date
    last_trading_day: date | None


def plan_series(standard: Standard, first_day: date, last_day: date) -> list[PlannedSeries]:
    """The series that start trading between the two days, less those already listed.

    Ruling: the nearest few periods of each kind trade side by side. Each ends a few business days
    before its delivery, and on the next business day a further one starts.
    """
    known = Instrument.objects.filter(product=standard.product)
    taken = set(known.exclude(state=Instrument.State.HISTORIC).values_list("code", flat=True))
    return [each for each in _rolling(standard, first_day, last_day) if each.code not in taken]


def _rolling(standard: Standard, first_day: date, last_day: date) -> Iterator[PlannedSeries]:
    days, exceptions = business_days(), selectors.peak_day_exceptions()
    product, opening = Product(standard.product), days.on_or_after(first_day)

    def last_session(period: Period) -> date:
        return days.shift(period.first_day, -standard.days_before_delivery)

    for kind in product.period_kinds:
        if not (ahead := standard.series_ahead.get(kind)):
            continue
        period = Period.containing(kind, first_day)
        while period.first_day.year < CENTURY + 100:
            start = max(opening, days.shift(last_session(period.shifted(-ahead)), 1))
            if start > last_day:
                break
            if start <= (end := last_session(period)):
                contract = contract_for(product, period)
                size = standard.contract_size or contract.size_with(exceptions)
                yield PlannedSeries(contract.code, size, start, end)
            period = period.shifted(1)


def _apply_calendar(resolution: Resolution, actor: Actor) -> None:
    terms = resolution.terms
    standard = Standard.objects.get(pk=terms["standard"])
    planned = [_from_terms(series) for series in terms["series"]]
    # The notice runs from publication, so a draft that has waited may have become too late.
    check_notice(standard.venue, min(series.first_trading_day for series in planned), "")
    calendar = ListingCalendar.objects.create(
        standard=standard,
        first_day=terms["first_day"],
        last_day=terms["last_day"],
        resolution=resolution,
    )
    for series in planned:
        _list(series, calendar, actor)


def _from_terms(series: Mapping[str, str]) -> PlannedSeries:
    last_day = series["last_trading_day"]
    return PlannedSeries(
        series["code"],
        int(series["contract_size"]),
        date.fromisoformat(series["first_trading_day"]),
        date.fromisoformat(last_day) if last_day else None,
    )


def _list(series: PlannedSeries, calendar: ListingCalendar, actor: Actor) -> None:
    # Imported results may have made the series known already, or may be doing so now.
    unlisted = Instrument.from_contract(parse_code(series.code))
    Instrument.objects.bulk_create([unlisted], ignore_conflicts=True)
    instrument = lock(Instrument.objects.get(code=series.code), "enter")
    instrument.calendar = calendar
    instrument.contract_size = series.contract_size
    instrument.first_trading_day = series.first_trading_day
    instrument.last_trading_day = series.last_trading_day
    advance(instrument, "enter", actor=actor, resolution=calendar.resolution.number)
    signals.instrument_listed.send(Instrument, instrument=instrument, actor=actor)


CALENDAR = ResolutionKind("listing_calendar", _("Listing calendar"), DRAFTERS, _apply_calendar)


@transaction.atomic
def draft_calendar(
    standard: Standard, *, first_day: date, last_day: date, code: str = "", actor: Actor
) -> Resolution:
    """The Board adopts exactly the series that the draft names. Only an allowance takes a code."""
    require(actor, *DRAFTERS)
    standard = lock(standard)
    if not 0 <= (last_day - first_day).days <= LONGEST_CALENDAR_DAYS:
        message = _("A calendar ends on or after its first day, and covers two years at most.")
        raise Refusal("period", message, field="last_day")
    if last_day.year >= CENTURY + 100:
        raise Refusal("period", _("Instrument codes end with the year 2099."), field="last_day")
    check_notice(standard.venue, first_day, "first_day")
    if standard.market == Market.EUA:
        planned = [_plan_allowance(code, first_day)]
    else:
        planned = plan_series(standard, first_day, last_day)
    if not planned:
        raise Conflict("nothing_to_list", _("No further series starts trading in that period."))
    return resolutions.draft(
        CALENDAR,
        actor=actor,
        title=f"kalendarza notowania i wykonania instrumentów {standard.product}",
        legal_basis=CALENDAR_NOTICE_DAYS.basis(standard.venue),
        provisions=[_listing_provision(planned)],
        about=standard,
        venue=standard.venue,
        is_public=True,
        terms={
            "standard": standard.pk,
            "first_day": first_day,
            "last_day": last_day,
            "series": [asdict(series) for series in planned],
            # Delivery follows the days by which the series were sized, whatever changes later.
            "peak_days": {
                day.isoformat(): is_peak for day, is_peak in selectors.peak_day_exceptions().items()
            },
        },
    )


def _plan_allowance(code: str, first_day: date) -> PlannedSeries:
    try:
        contract = parse_code(code)
    except Refusal:
        contract = None
    if contract is None or contract.product != Product.ALLOWANCES:
        raise Refusal("unknown_code", _("Give the allowance's code, like C_EUA-20."), field="code")
    start = business_days().on_or_after(first_day)
    listed = Instrument.objects.filter(market=Market.EUA).exclude(state=Instrument.State.HISTORIC)
    if listed.filter(code=contract.code).exists():
        raise Conflict("already_listed", _("That series has been listed before."), field="code")
    if listed.live().exclude(last_trading_day__lt=start).exists():
        message = _("TGEeua follows one series at a time. End the present one's trading first.")
        raise Conflict("allowance_listed", message, field="first_day")
    return PlannedSeries(contract.code, contract.contract_size, start, None)


def _listing_provision(planned: Sequence[PlannedSeries]) -> str:
    """One paragraph with a line for each series: a calendar has dozens."""
    lines = (f"{number}) {_terms_of(series)}" for number, series in enumerate(planned, start=1))
    return "Notuje się następujące serie:\n" + ";\n".join(lines) + "."


def _terms_of(series: PlannedSeries) -> str:
    first, period = series.first_trading_day, parse_code(series.code).period
    if period is None:
        return f"{series.code}: obrót od {first}, nominał to jedno uprawnienie do emisji"
    return (
        f"{series.code}: obrót {first} – {series.last_trading_day}, "
        f"wykonanie {period.first_day} – {period.last_day}, {series.contract_size} MWh"
    )


def check_notice(venue: Venue, day: date, field: str) -> None:
    days = CALENDAR_NOTICE_DAYS.at(venue)
    earliest = today() + timedelta(days=days)
    if day < earliest:
        message = _("The notice period is %(days)s days, so nothing can change before %(day)s.")
        rule = CALENDAR_NOTICE_DAYS.basis(venue)
        raise Refusal(
            "notice_period", phrase(message, days=days, day=earliest), rule=rule, field=field
        )
