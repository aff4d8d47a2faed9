"""From the close to clearing: results, settlement prices, their corrections and the hand-over."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import has_passed, minutes_after
from core.errors import Conflict
from core.roles import Role
from core.services import notices
from core.text import phrase
from core.venues import Market
from core.workflow import lock
from instruments.models import DailyResult, Instrument, SettlementMethod
from instruments.services import prices
from trading import rules, signals
from trading.choices import Phase
from trading.models import Session, Trade
from trading.selectors.positions import open_interest
from trading.selectors.sessions import holds_on
from trading.services import publication, session_papers
from trading.services.exchange import OPERATORS

Quote = Sequence[Decimal | str | None]


def record_open(market: str, day: date, at: datetime) -> None:
    reopened = {"state": Session.State.OPEN, "closed_at": None, "clearing_file": None}
    Session.objects.update_or_create(
        market=market, day=day, defaults=reopened, create_defaults={"opened_at": at}
    )


def record_close(market: str, day: date, at: datetime, quotes: Mapping[int, Quote]) -> Session:
    closed = {
        "state": Session.State.CLOSED,
        "closed_at": at,
        "hand_over_at": minutes_after(at, rules.HAND_OVER_MINUTES.at(market, at)),
        "closing_quotes": {
            str(pk): [price and str(price) for price in quote] for pk, quote in quotes.items()
        },
    }
    return Session.objects.update_or_create(
        market=market, day=day, defaults=closed, create_defaults=closed | {"opened_at": at}
    )[0]


@transaction.atomic
def settle(session: Session, *, actor: Actor) -> None:
    """Reckon a closed session's results, and confirm each member's trades."""
    require(actor, *OPERATORS)
    session = lock(session)
    if session.state != Session.State.CLOSED:
        return
    quoted = Instrument.objects.quoted_on(session.day).filter(pk__in=list(session.closing_quotes))
    traded = Instrument.objects.filter(pk__in=_trades(session).values("instrument"))
    _record_results(session, list((quoted | traded).order_by("id")), actor)
    session_papers.confirm_trades(session)
    audit.record("session.settle", _("Reckoned the session's results"), actor=actor, about=session)
    publication.announce_results(session)


@transaction.atomic
def correct(trades: Collection[Trade], *, actor: Actor) -> None:
    """Follow up trades that were cancelled or left out of the settlement price after the close.

    Later sessions are reckoned again too, since their open interest included these trades.
    """
    series = list(
        Instrument.objects.filter(pk__in={t.instrument_id for t in trades}).order_by("id")
    )
    settled = Session.objects.filter(revision__gt=0).exclude(state=Session.State.OPEN)
    affected = settled.filter(
        market__in={trade.market for trade in trades}, day__gte=min(trade.day for trade in trades)
    )
    for session in affected.order_by("day").select_for_update(no_key=True):
        _record_results(session, [s for s in series if str(s.pk) in session.closing_quotes], actor)
        undone = [trade for trade in trades if trade.day == session.day and trade.cancelled_at]
        if undone:
            parties = {party for trade in undone for party in (trade.buyer_id, trade.seller_id)}
            session_papers.confirm_trades(session, only=parties)
        summary = _("Corrected the session's results")
        numbers = [trade.number for trade in trades]
        audit.record("session.correct", summary, actor=actor, about=session, trades=numbers)
        publication.announce_results(session)
        if session.state == Session.State.HANDED_OVER:
            _send_to_clearing(session, actor)


@transaction.atomic
def hand_over(session: Session, *, actor: Actor) -> Session:
    """Pass the session's trades to the clearing house, once no case can undo them."""
    require(actor, *OPERATORS)
    session = lock(session)
    if session.state != Session.State.CLOSED or not session.revision or not session.hand_over_at:
        raise Conflict("wrong_state", _("Only a closed session with results goes to clearing."))
    if not has_passed(session.hand_over_at):
        message = _("Trades may still be cancelled until %(moment)s.")
        raise Conflict("too_early", phrase(message, moment=session.hand_over_at))
    if holds := holds_on(session):
        message = _("The hand-over waits for: %(holds)s.")
        raise Conflict("hand_over_held", phrase(message, holds=holds), rule="SZO §51")
    session.state, session.handed_over_at = Session.State.HANDED_OVER, timezone.now()
    _send_to_clearing(session, actor)
    return session


def settlement_price(
    market: str, trades: Sequence[Trade], quote: Quote
) -> tuple[SettlementMethod, Decimal | None]:
    """TGEeua knows no middle price: with no trade it keeps its value (EUA 2018)."""
    if counted := [trade for trade in trades if not trade.excluded_from_settlement]:
        turnover = sum((trade.price * trade.volume for trade in counted), Decimal(0))
        return SettlementMethod.TRADES, turnover / sum(trade.volume for trade in counted)
    bid, offer = quote
    if bid and offer and market != Market.EUA:
        return SettlementMethod.MID, (Decimal(bid) + Decimal(offer)) / 2
    return SettlementMethod.PREVIOUS, None


def figures_of(trades: Sequence[Trade], interest: int | None = None) -> prices.Figures:
    if not trades:
        return prices.Figures(open_interest=interest)
    # An auction adds to the volume, but sets no price (OTF §87.1).
    quoted = [trade.price for trade in trades if trade.phase != Phase.AUCTION]
    return prices.Figures(
        open_price=quoted[0] if quoted else None,
        close_price=quoted[-1] if quoted else None,
        low_price=min(quoted, default=None),
        high_price=max(quoted, default=None),
        volume=sum(trade.volume for trade in trades),
        value=sum((trade.value for trade in trades), Decimal(0)),
        trade_count=len(trades),
        open_interest=interest,
    )


def _trades(session: Session) -> QuerySet[Trade]:
    return Trade.objects.standing().filter(market=session.market, day=session.day)


def _record_results(session: Session, series: Sequence[Instrument], actor: Actor) -> None:
    by_series = defaultdict(list)
    for trade in _trades(session).order_by("serial"):
        by_series[trade.instrument_id].append(trade)
    is_spot = session.market == Market.EUA
    interest = None if is_spot else open_interest(series, session.day)
    recorded = DailyResult.objects.filter(instrument__in=series, day__gte=session.day)
    has_results = set(recorded.values_list("instrument", flat=True))
    is_published, idle = not session.is_withheld, {}
    for each in series:
        trades, quote = by_series[each.pk], session.closing_quotes.get(str(each.pk), (None, None))
        method, price = settlement_price(session.market, trades, quote)
        if interest is not None and not (trades or price or each.pk in has_results):
            idle[each.pk] = interest[each.pk]
            continue
        figures = figures_of(trades, None if interest is None else interest[each.pk])
        prices.record_result(
            each, session.day, figures, method=method, price=price, is_published=is_published,
            actor=actor,
        )  # fmt: skip
    prices.carry_over(idle, session.day, is_published=is_published, actor=actor)
    session.revision += 1
    session.save()


def _send_to_clearing(session: Session, actor: Actor) -> None:
    session.clearing_file = session_papers.clearing_file(session)
    session.save()
    summary = _("Handed the session's trades to clearing")
    digest = session.clearing_file.sha256
    audit.record("session.hand_over", summary, actor=actor, about=session, sha256=digest)
    if Trade.objects.filter(market=session.market, day=session.day).exists():
        title = phrase(
            _("Trades for clearing: %(market)s, %(day)s, version %(revision)s"),
            market=Market(session.market),
            day=session.day,
            revision=session.revision,
        )
        file, kind = session.clearing_file, "session.handed_over"
        link = file.get_absolute_url()
        notices.tell_role(Role.CLEARING, kind, title, about=session, link=link, document=file)
    signals.session_final.send(Session, session=session, actor=actor)
