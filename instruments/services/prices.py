"""Reference prices, daily results and settlement prices."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import today
from core.errors import Conflict, Refusal
from core.models import Resolution, User
from core.money import GROSZ, round_to_grosz
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import notices, resolutions
from core.text import phrase, show
from core.venues import Market, Venue
from core.workflow import lock
from instruments import selectors, signals
from instruments.models import (
    AnnouncedPrice,
    DailyResult,
    Index,
    IndexValue,
    Instrument,
    SettlementMethod,
)

PRICE_SETTERS = frozenset({Role.CHAIR, Role.BOARD})
HIGHEST_PRICE = Decimal("9999999.99")
OVERRIDE_BASES = {Venue.RIF_FUTURES: "RIF 2015 §12.4", Venue.OTF: "OTF §50.4b"}


@dataclass(frozen=True)
class Figures:
    """What a session's standing trades add up to. Volumes count contracts."""

    open_price: Decimal | None = None
    close_price: Decimal | None = None
    low_price: Decimal | None = None
    high_price: Decimal | None = None
    volume: int = 0
    value: Decimal = Decimal(0)
    trade_count: int = 0
    open_interest: int | None = None


@transaction.atomic
def announce_reference_price(
    instrument: Instrument, *, price: Decimal, actor: Actor
) -> AnnouncedPrice:
    """Set the reference price of a series that has not traded yet, from now on (SZO §34)."""
    require(actor, *PRICE_SETTERS)
    price = _checked(price)
    instrument = lock(instrument)
    if instrument.state not in Instrument.LIVE:
        raise Conflict("not_listed", _("The series is not listed."))
    if selectors.has_traded(instrument):
        message = _("The series has traded, so its reference is now its daily settlement price.")
        raise Conflict("already_traded", message, rule="SZO §34")
    day = today()
    if instrument.results.filter(day=day).exists():  # today is settled, so it is for the next one
        day += timedelta(days=1)
    announced = AnnouncedPrice.objects.create(instrument=instrument, day=day, price=price)
    title = phrase(_("Reference price of %(code)s: %(price)s PLN"), code=instrument, price=price)
    audit.record("instrument.announce_price", title, actor=actor, about=instrument, price=price)
    data = {"instrument": instrument.code, "price": price, "day": day}
    notices.publish("instrument.reference_price", title, about=instrument, data=data)
    signals.reference_price_changed.send(Instrument, instrument=instrument, day=day, actor=actor)
    return announced


@transaction.atomic
def record_result(
    instrument: Instrument,
    day: date,
    figures: Figures,
    *,
    method: SettlementMethod,
    price: Decimal | None = None,
    is_published: bool = True,
    actor: Actor,
) -> DailyResult:
    """Store a session's result, or replace it after a trade has been cancelled.

    The method `PREVIOUS` takes no price: the day's reference price is carried over. A price that
    the Board has set stays. An allowance's price is also the day's TGEeua. `is_published`
    applies only when the session is first recorded.
    """
    require(actor, *PRICE_SETTERS)
    instrument = lock(instrument)
    if method == SettlementMethod.PREVIOUS:
        price = selectors.reference_price(instrument, day)
    result, created = instrument.results.get_or_create(day=day)
    if created or result.source == DailyResult.Source.IMPORT:
        result.is_published = is_published
    before = result.settlement_price
    for name, figure in asdict(figures).items():
        setattr(result, name, figure)
    result.source = DailyResult.Source.SESSION
    result.computed_price = None if price is None else round_to_grosz(price)
    if result.override_id is None:
        result.settlement_price = result.computed_price
        result.settlement_method = "" if price is None else method
    result.save()
    if result.settlement_price != before:
        if not created:
            _audit_change("result.recompute", result, before, actor)
        settlement_price_changed(result, actor=actor)
    return result


def carry_over(
    open_interest: Mapping[int, int], day: date, *, is_published: bool, actor: Actor
) -> None:
    """Store, all at once, the first results of idle forward series. They are given by id."""
    require(actor, *PRICE_SETTERS)
    DailyResult.objects.bulk_create(
        DailyResult(
            instrument_id=pk,
            day=day,
            open_interest=open_interest[pk],
            settlement_price=price,
            computed_price=price,
            settlement_method="" if price is None else SettlementMethod.PREVIOUS,
            is_published=is_published,
        )
        for pk, price in selectors.reference_prices(open_interest, day).items()
    )


@transaction.atomic
def set_published(market: str, day: date, *, is_published: bool, actor: Actor) -> None:
    """Show or hide a session's results and its TGEeua. The caller records the Board's decision."""
    require(actor, Role.BOARD)
    DailyResult.objects.filter(instrument__market=market, day=day).update(is_published=is_published)


def settlement_price_changed(result: DailyResult, *, actor: Actor) -> None:
    """Pass a new price on to the later days that only repeated it, to TGEeua and to trading."""
    instrument = result.instrument
    changed = [result]
    for later in instrument.results.filter(day__gt=result.day).order_by("day"):
        if later.settlement_method != SettlementMethod.PREVIOUS:
            break
        later.settlement_price = selectors.reference_price(instrument, later.day)
        later.computed_price = later.settlement_price
        later.save()
        changed.append(later)
    for each in changed:
        if instrument.market == Market.EUA and each.settlement_price is not None:
            IndexValue.objects.update_or_create(
                index=Index.TGEEUA, day=each.day, defaults={"value": each.settlement_price}
            )
    day = result.day + timedelta(days=1)
    signals.reference_price_changed.send(Instrument, instrument=instrument, day=day, actor=actor)


def _apply_override(resolution: Resolution, actor: Actor) -> None:
    result = DailyResult.objects.get(pk=resolution.terms["result"])
    before = result.settlement_price
    result.settlement_price = Decimal(resolution.terms["price"])
    result.settlement_method, result.override = SettlementMethod.OVERRIDE, resolution
    result.save()
    _audit_change("result.override", result, before, actor)
    settlement_price_changed(result, actor=actor)
    title = phrase(
        _("The Board has set the settlement price of %(code)s for %(day)s at %(price)s PLN"),
        code=result.instrument,
        day=result.day,
        price=result.settlement_price,
    )
    link = resolution.get_absolute_url()
    notices.tell_role(Role.CLEARING, "result.overridden", title, about=result, link=link)


OVERRIDE = ResolutionKind(
    "settlement_price_override",
    _("Change of a daily settlement price"),
    frozenset(),
    _apply_override,
    needs_reasons=True,
)


@transaction.atomic
def override_settlement_price(
    result: DailyResult, *, price: Decimal, reasons: str, actor: User
) -> DailyResult:
    """Replace a daily settlement price by resolution. The computed one is kept beside it."""
    require(actor, Role.BOARD)
    price = _checked(price)
    instrument = lock(result.instrument)
    if instrument.market == Market.EUA:
        message = _("TGEeua follows from the trades alone, and cannot be overridden.")
        raise Refusal("index_not_overridden", message, rule="EUA 2018")
    if lock(result).settlement_price == price:
        raise Conflict("same_price", _("That is already the settlement price."), field="price")
    with translation.override("pl"):
        provision = (
            f"Dzienny kurs rozliczeniowy instrumentu {instrument} z dnia {result.day} "
            f"ustala się na {show(price)} PLN/MWh."
        )
    resolutions.decide(
        OVERRIDE,
        actor=actor,
        title=f"zmiany dziennego kursu rozliczeniowego instrumentu {instrument}",
        legal_basis=OVERRIDE_BASES[Venue(instrument.venue)],
        provisions=[provision],
        reasons=reasons,
        about=result,
        venue=instrument.venue,
        is_public=True,
        terms={"result": result.pk, "price": price},
    )
    return DailyResult.objects.get(pk=result.pk)


def _checked(price: Decimal) -> Decimal:
    if not GROSZ <= price <= HIGHEST_PRICE or price != round_to_grosz(price):
        message = _("A price is a whole number of grosz, from %(low)s to %(high)s PLN.")
        raise Refusal(
            "invalid_price", phrase(message, low=GROSZ, high=HIGHEST_PRICE), field="price"
        )
    return round_to_grosz(price)


def _audit_change(action: str, result: DailyResult, before: Decimal | None, actor: Actor) -> None:
    after = result.settlement_price
    summary = phrase(
        _("Changed the settlement price from %(before)s to %(after)s"), before=before, after=after
    )
    audit.record(action, summary, actor=actor, about=result, before=before, after=after)
