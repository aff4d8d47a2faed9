import random
from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import DatabaseError, OperationalError, transaction
from django.utils import timezone

from core.calendar import today
from core.models import FeedEvent, Notice
from tests.helpers import SYSTEM, refused
from tests.trading.factories import (
    done,
    give_cover,
    make_trade,
    make_trader,
    open_instrument,
    place,
    send,
)
from tests.trading.maker_factories import make_agreement
from trading import engine, signals
from trading.choices import Trigger
from trading.engine.terms import Term
from trading.matcher import MarketWorker, drain
from trading.models import Command, Order, OrderBook, OrderEvent, SinglePrice, Trade
from trading.selectors.books import preview
from trading.services import exchange, interventions, limits, orders
from trading.verification import verify_market

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def faulty_receiver():
    def fail(**kwargs):
        raise RuntimeError

    connected = []

    def connect(signal):
        signal.connect(fail)
        connected.append(signal)

    yield connect
    for signal in connected:
        signal.disconnect(fail)


def book_of(instrument):
    return OrderBook.objects.get(instrument=instrument)


def test_a_trade_is_stored_with_its_value_number_and_session(future):
    trade = make_trade(future, "400.00", 10)
    assert (trade.value, trade.quantity) == (Decimal("2972000.00"), 7430)
    assert (trade.number, trade.day, trade.aggressor) == ("TGE24-000001", today(), "buy")


def test_the_books_row_shows_five_levels_with_their_orders(future, buyer):
    for price in (400, 400, 399, 398, 397, 396, 395):
        send(buyer, future, "buy", price, 2)
    drain()
    levels = book_of(future).depth["buy"]
    assert levels[0] == {"price": "400.00", "volume": 4, "orders": 2}
    assert [level["price"] for level in levels[1:]] == ["399.00", "398.00", "397.00", "396.00"]


def test_the_feed_tells_each_side_only_of_its_own_order(future, buyer, seller):
    trade = make_trade(future, buyer=buyer, seller=seller)
    own = FeedEvent.objects.filter(company=buyer.company).order_by("id")
    assert [event.kind for event in own] == ["order.entered", "trade.concluded", "order.traded"]
    assert {event.data["order"] for event in own} == {trade.buy_order_id}
    public = FeedEvent.objects.get(kind="market.trade", company=None)
    assert public.data.keys() == {"trade", "instrument", "number", "price", "volume", "phase"}


def test_a_timed_order_expires_in_a_quiet_market(future, buyer, clock):
    until = timezone.now() + timedelta(minutes=5)
    order = place(buyer, future, "buy", "400.00", validity="timed", until=until)
    clock.shift(timedelta(minutes=6))
    drain()
    order.refresh_from_db()
    assert (order.state, order.updated_at) == ("expired", until)


def test_a_stop_watches_another_instrument(future, buyer):
    quarter = open_instrument("F_TGe24_Q-02-27")
    watch = {"trigger": "last_ge", "trigger_price": Decimal(401), "trigger_instrument": quarter}
    stop = place(buyer, future, "buy", "390.00", **watch)
    make_trade(future, "402.00")
    assert Order.objects.get(pk=stop.pk).state == "dormant"
    make_trade(quarter, "401.00")
    assert Order.objects.get(pk=stop.pk).state == "resting"


def test_a_balancing_ends_at_the_price_of_its_preview(future, buyer, seller, chair):
    place(seller, future, "sell", "420.00", 5)
    place(buyer, future, "buy", "420.00", 3)
    seen = preview(book_of(future))
    assert (book_of(future).phase, seen.band_needed) == ("balancing", 5)
    with refused("dynamic_band"):
        done(exchange.uncross(future, actor=chair))
    done(exchange.uncross(future, actor=chair, widen_to=seen.band_needed))
    single = SinglePrice.objects.get()
    assert (single.price, single.volume) == (seen.low, seen.volume) == (420, 3)
    assert Trade.objects.get().single_price == single


def test_a_cancelled_trade_counts_as_never_made(future, board):
    make_trade(future, "401.00")
    wrong = make_trade(future, "410.00")
    done(exchange.cancel_trades([wrong], actor=board))
    assert Trade.objects.standing().get().price == book_of(future).last_price == 401
    assert book_of(future).depth == {"buy": [], "sell": []}
    assert verify_market("tge24").trades == 2


def test_trades_are_cancelled_all_or_none(future, board, buyer):
    first, second = make_trade(future), make_trade(future)
    with refused("forbidden"):
        exchange.cancel_trades([first], actor=buyer)
    done(exchange.cancel_trades([first], actor=board))
    with refused("unknown_trade"):
        done(exchange.cancel_trades([first, second], actor=board))
    assert Trade.objects.standing().get() == second


def test_a_trade_left_out_of_the_settlement_price_still_stands(future, chair, buyer):
    trade = make_trade(future)
    with refused("forbidden"):
        exchange.exclude_from_settlement([trade], actor=buyer)
    exchange.exclude_from_settlement([trade], actor=chair)
    assert Trade.objects.standing().get().excluded_from_settlement


def test_a_trade_stands_if_what_follows_its_cancellation_fails(future, board, faulty_receiver):
    trade = make_trade(future)
    faulty_receiver(signals.trades_cancelled)
    with refused("command_failed"):
        done(exchange.cancel_trades([trade], actor=board))
    assert Trade.objects.standing().get() == trade


def test_a_faulty_receiver_does_not_keep_the_market_open(future, faulty_receiver):
    faulty_receiver(signals.session_closed)
    done(exchange.close_market("tge24", actor=SYSTEM))
    assert book_of(future).phase == "closed"


def test_a_command_that_raises_is_reported_and_the_others_trade(future, buyer, seller, monkeypatch):
    sent = [
        send(seller, future, "sell", "400.00", 2),
        send(buyer, future, "buy", "400.00", 13),
        send(buyer, future, "buy", "400.00", 2),
    ]
    apply = engine.apply

    def fail_after_trading(market, command, at):
        happened = apply(market, command, at)
        if getattr(command, "volume", 0) == 13:
            raise ZeroDivisionError
        return happened

    monkeypatch.setattr(engine, "apply", fail_after_trading)
    drain()
    states = [Command.objects.get(pk=entry.pk).state for entry in sent]
    assert states == ["applied", "failed", "applied"]
    assert Trade.objects.get().buy_order_id == sent[2].pk
    assert Notice.objects.filter(kind="journal.failed").count() == 1
    assert verify_market("tge24").trades == 1


def test_a_batch_that_is_cut_off_loses_and_doubles_nothing(future, buyer, seller, monkeypatch):
    def lose_the_connection(rows):
        raise OperationalError

    worker = MarketWorker("tge24")
    send(seller, future, "sell", "400.00", 2)
    send(buyer, future, "buy", "400.00")
    with monkeypatch.context() as patch:
        patch.setattr("core.feed.publish_rows", lose_the_connection)
        with pytest.raises(OperationalError):
            worker.run_batch()
    assert worker.run_batch() == 2
    assert verify_market("tge24").trades == 1


def test_a_command_that_commits_late_with_a_lower_id_is_still_taken(future, buyer):
    with transaction.atomic():
        late = send(buyer, future, "buy", "399.00")
        transaction.set_rollback(True)
    early = done(send(buyer, future, "buy", "400.00"))
    late.save(force_insert=True)
    assert late.pk < early.pk
    assert done(late).sequence == early.sequence + 1


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (Command, {"payload": {}}),
        (Command, {"result": {"orders": 1}}),
        (Order, {"volume": 9}),
        (OrderEvent, {"open_volume": 9}),
        (Trade, {"price": 9}),
    ],
)
def test_postgres_refuses_to_rewrite_the_record(future, model, change):
    make_trade(future)
    rows = model.objects.all()
    for write in (lambda: rows.update(**change), lambda: rows._raw_delete("default")):
        with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
            write()


def test_matchers_that_take_turns_and_reload_agree_with_one_replay(chair, clock):
    """Each batch starts from the rows alone, so whatever they fail to hold would show."""
    dice = random.Random(7)
    series = [open_instrument("F_TGe24_M-03-27"), open_instrument("F_TGe24_M-04-27")]
    brokers = [make_trader() for _ in range(3)]
    make_agreement(brokers[2], *series)
    limits.set_limits(
        actor=chair, company=brokers[0].company, market="tge24", exposure=Decimal(4_000_000)
    )
    limits.set_limits(
        actor=chair, company=brokers[1].company, market="tge24", daily=Decimal(30_000_000)
    )

    def price():
        return Decimal(dice.choice([385, *range(396, 405), 415]))

    def soon():
        return timezone.now() + timedelta(seconds=dice.randint(1, 40))

    def enter():
        kind = dice.choice(
            [
                *({"validity": each} for each in ("day", "day", "expiry", "session", "fak", "fok")),
                {"validity": "timed", "until": soon()},
                {"local": True},
                {"market_maker": True},
                {"trigger": dice.choice(Trigger.values), "trigger_price": price()},
            ]
        )
        side, volume = dice.choice(["buy", "sell"]), dice.randint(1, 5)
        broker = dice.choice(brokers[2:] if "market_maker" in kind else brokers)
        send(broker, dice.choice(series), side, price(), volume, **kind)

    def manage():
        if live := list(Order.objects.live().order_by("id")):
            order = dice.choice(live)
            orders.change_order(order, actor=order.placed_by, price=price())
            act = dice.choice([orders.cancel_order, orders.suspend_order, orders.activate_order])
            act(order, actor=order.placed_by)

    def cancel_last_trade():
        if trade := Trade.objects.standing().first():
            exchange.cancel_trades([trade], actor=chair)

    powers = [
        lambda: exchange.halt(dice.choice(series), "test", actor=chair, until=soon()),
        lambda: exchange.change_term("tge24", Term.MAX_VOLUME, 3, actor=chair, until=soon()),
        lambda: exchange.set_dynamic_reference(dice.choice(series), price(), actor=chair),
        lambda: interventions.kill(actor=dice.choice(brokers), market="tge24"),
        cancel_last_trade,
    ]
    workers = [MarketWorker("tge24"), MarketWorker("tge24")]
    for turn in range(25):
        clock.shift(timedelta(seconds=20))
        for _ in range(8):
            enter()
        manage()
        powers[turn % len(powers)]()
        exchange.uncross(dice.choice(series), actor=chair, widen_to=Decimal(5))
        assert workers[turn % 2].run_batch()
    assert verify_market("tge24").trades > 15
    assert Order.objects.filter(reason="no_cover").exists()
    assert not Command.objects.filter(state__in=["failed", "waiting"]).exists()


def test_a_cancelled_purchase_gives_its_cover_back(buyer, board):
    eua = open_instrument("C_EUA-20", "300.00")
    give_cover(buyer.company, "3000.00")
    trade = make_trade(eua, "300.00", 10, buyer=buyer)
    with refused("no_cover"):
        place(buyer, eua, "buy", "300.00")
    exchange.cancel_trades([trade], actor=board)
    assert place(buyer, eua, "buy", "300.00", 10).state == "resting"
