"""Running a session: halts, an early end, bands and caps, and balancing.

Each returns its journal entry, still waiting. The public hears of it only once the matcher has
applied it, so a refused command announces nothing.
"""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require
from core.calendar import minutes_after
from core.errors import Conflict, Refusal
from core.roles import Role
from core.services import notices
from core.text import in_each_language, in_language_of_reader, phrase, verbatim
from core.venues import Market
from instruments.models import Instrument
from trading.choices import Phase
from trading.engine.terms import Term
from trading.models import Command, MarketState, OrderBook
from trading.models.submissions import TradingTerm
from trading.selectors.sessions import session_of, trading_ends
from trading.services import exchange
from trading.services.exchange import OPERATORS, Target

HALT = "session"
TERMS = {
    TradingTerm.STATIC_BAND: Term.STATIC,
    TradingTerm.DYNAMIC_BAND: Term.DYNAMIC,
    TradingTerm.MAX_VOLUME: Term.MAX_VOLUME,
}
# SZO §39.2: these are also reported to KNF and the clearing house.
REPORTED = {"market.halted", "market.resumed", "market.ended", "market.schedule"}


@transaction.atomic
def halt(target: Target, *, reason: str, until: datetime | None = None, actor: Actor) -> Command:
    """Suspend trading, at most until the close. Only the Board may name a later end (SZO §39)."""
    require(actor, *OPERATORS)
    state = _open_market(target)
    close = trading_ends(state.market, state.day) if state.day else None
    _check_future(until)
    if until and close and until > close:
        require(actor, Role.BOARD)
    until = until or close
    title = phrase(
        _("Trading is halted until %(until)s: %(name)s"), until=until, name=_name(target)
    )
    context = _decided("market.halted", title, reason, target, actor)
    return exchange.halt(target, HALT, until=until, actor=actor, context=context)


@transaction.atomic
def resume(target: Target, *, balancing: bool = False, actor: Actor) -> Command:
    """End a halt, through a balancing if asked. Suspensions on other grounds stay."""
    require(actor, *OPERATORS)
    if not _books(target).filter(holds__has_key=HALT).exists():
        raise Conflict("not_halted", _("There is no halt to end."))
    title = phrase(_("The halt has ended: %(name)s"), name=_name(target))
    context = _decided("market.resumed", title, "", target, actor)
    return exchange.resume(target, HALT, balancing=balancing, actor=actor, context=context)


@transaction.atomic
def end_session(market: str, *, reason: str, actor: Actor) -> Command:
    """Close today's session now. It does not open again that day (SZO §39.1)."""
    require(actor, Role.BOARD)
    _open_market(market)
    title = phrase(_("The session has ended early: %(name)s"), name=_name(market))
    context = _decided("market.ended", title, reason, market, actor)
    return exchange.close_market(market, actor=actor, context=context)


@transaction.atomic
def change_term(
    target: Target,
    *,
    term: str,
    value: Decimal | None = None,
    until: datetime | None = None,
    reason: str,
    actor: Actor,
) -> Command:
    """Set a band or the cap until a moment, or else the close. With no value it is lifted."""
    require(actor, *OPERATORS)
    _check_future(until)
    if until:
        require(actor, Role.BOARD)
    term = TradingTerm(term)
    title = phrase(
        _("%(name)s: %(term)s is %(value)s until %(until)s"),
        name=_name(target),
        term=term,
        value=_("unlimited") if value is None else value,
        until=until or _("the end of the session"),
    )
    context = _decided("market.term_changed", title, reason, target, actor)
    return exchange.change_term(
        target, TERMS[term], value, until=until, actor=actor, context=context
    )


@transaction.atomic
def restore_term(target: Target, *, term: str, actor: Actor) -> Command:
    """Return to the rulebook's band or cap."""
    require(actor, *OPERATORS)
    term = TradingTerm(term)
    title = phrase(_("%(name)s: %(term)s is the rulebook's again"), name=_name(target), term=term)
    context = _decided("market.term_changed", title, "", target, actor)
    return exchange.restore_term(target, TERMS[term], actor=actor, context=context)


@transaction.atomic
def start_balancing(instrument: Instrument, *, reason: str, actor: Actor) -> Command:
    """Stop continuous trading, and collect orders for a single price."""
    require(actor, *OPERATORS)
    _book_in(instrument, Phase.CONTINUOUS)
    title = phrase(_("The exchange has started a balancing: %(name)s"), name=instrument)
    context = _decided("market.balancing_ordered", title, reason, instrument, actor)
    return exchange.start_balancing(instrument, actor=actor, context=context)


@transaction.atomic
def end_balancing(
    instrument: Instrument, *, widen_to: Decimal | None = None, actor: Actor
) -> Command:
    """Trade at the single price. `widen_to` is the dynamic band until the close (SZO §38)."""
    require(actor, *OPERATORS)
    book = _book_in(instrument, Phase.BALANCING)
    text = _("The balancing has ended: %(name)s")
    if widen_to is not None:
        if book.dynamic_band is None or widen_to <= book.dynamic_band:
            message = _("Name a band wider than the one in force.")
            raise Refusal("invalid_band", message, field="widen_to", rule="SZO §38")
        text = _("The balancing has ended, with a dynamic band of %(band)s per cent: %(name)s")
    title = phrase(text, name=instrument, band=widen_to)
    context = _decided("market.balancing_ended", title, "", instrument, actor)
    return exchange.uncross(instrument, widen_to=widen_to, actor=actor, context=context)


@transaction.atomic
def extend_balancing(instrument: Instrument, *, minutes: int, actor: Actor) -> None:
    """Give members more time. The balancing still ends only by the chair's step (SZO §38)."""
    require(actor, *OPERATORS)
    book = _book_in(instrument, Phase.BALANCING)
    until = minutes_after(timezone.now(), minutes)
    text = _("The balancing is extended until %(until)s: %(name)s")
    title, kind = phrase(text, until=until, name=instrument), "market.balancing_extended"
    audit.record(kind, title, actor=actor, about=book, until=until)
    notices.publish(kind, title, about=book, data={"instrument": instrument.code, "until": until})


@transaction.atomic
def set_reference(instrument: Instrument, *, price: Decimal, reason: str, actor: Actor) -> Command:
    """Move the dynamic band's reference until the next trade (SZO §38.1)."""
    require(actor, *OPERATORS)
    text = _("The dynamic reference price is %(price)s PLN: %(name)s")
    title = phrase(text, price=price, name=instrument)
    context = _decided("market.reference_set", title, reason, instrument, actor)
    return exchange.set_dynamic_reference(instrument, price, actor=actor, context=context)


def announce(command: Command) -> None:
    notice = command.particulars.get("notice")
    if notice and command.state == Command.State.APPLIED:
        data = {"market": command.market, "instrument": command.payload.get("instrument")}
        title = in_language_of_reader(notice["title"])
        tell_everyone(notice["kind"], title, notice["reason"], command.instrument, data)


def tell_everyone(
    kind: str, title: StrOrPromise, reason: str, about: models.Model | None, data: Mapping[str, Any]
) -> None:
    body = verbatim(reason) if reason else ""
    notices.publish(kind, title, body, about=about, data=dict(data))
    if kind in REPORTED:
        for role in (Role.KNF, Role.CLEARING):
            notices.tell_role(role, kind, title, body, about=about)


def _decided(
    kind: str, title: StrOrPromise, reason: str, target: Target, actor: Actor
) -> dict[str, Any]:
    """Audit the decision, and give the context from which its notice is made."""
    about: models.Model | None
    if isinstance(target, Instrument):
        about = _books(target).first()
    else:
        day = MarketState.objects.filter(market=target).values_list("day", flat=True).first()
        about = session_of(target, day) if day else None
    summary = phrase(_("Ordered: %(decision)s"), decision=title)
    audit.record(kind, summary, actor=actor, about=about, reason=reason)
    return {"notice": {"kind": kind, "title": in_each_language(title), "reason": reason}}


def _name(target: Target) -> Instrument | Market:
    return target if isinstance(target, Instrument) else Market(target)


def _books(target: Target) -> models.QuerySet[OrderBook]:
    if isinstance(target, Instrument):
        return OrderBook.objects.filter(instrument=target)
    return OrderBook.objects.filter(market=target)


def _book_in(instrument: Instrument, phase: Phase) -> OrderBook:
    if book := _books(instrument).filter(phase=phase).first():
        return book
    raise Conflict("wrong_phase", phrase(_("This needs the phase: %(phase)s."), phase=phase))


def _open_market(target: Target) -> MarketState:
    market = target.market if isinstance(target, Instrument) else target
    if state := MarketState.objects.filter(market=market, is_open=True).first():
        return state
    raise Conflict("market_closed", _("The market is closed."))


def _check_future(until: datetime | None) -> None:
    if until and until <= timezone.now():
        raise Refusal("invalid_until", _("That moment has passed."), field="until")
