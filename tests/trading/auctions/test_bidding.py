"""From the first bid to the trades."""

from datetime import date, time
from decimal import Decimal

import pytest

from cancellations.services import motions
from core.models import Document, FeedEvent, Notice
from fees.choices import Fee
from fees.services.charges import accrue_trades
from instruments.models import DailyResult
from tests.brokers.factories import make_supervisor
from tests.cancellations.factories import current, decide, filed_case
from tests.helpers import SYSTEM, refused
from tests.membership.factories import make_member
from tests.trading.auctions.factories import INSTANT, announced, bid, capped, ended, go
from tests.trading.factories import done, make_trade, make_trader, place
from trading import tasks
from trading.matcher import drain
from trading.models import Order, OrderBook, Trade
from trading.selectors.positions import open_interest
from trading.services import auctions, exchange, interventions, limits, orders
from trading.services.auction_decisions import call_off
from trading.services.auction_requests import change_limit
from trading.verification import verify_market


def fills(auction):
    trades = Trade.objects.filter(buy_order__auction=auction).order_by("serial")
    return [(t.order_id_on(auction.bid_side), str(t.price), t.volume) for t in trades]


def state_of(order):
    order.refresh_from_db()
    return order.state


@pytest.mark.parametrize(
    ("side", "good", "best", "bad"),
    [("sell", "400.00", "460.00", "399.99"), ("buy", "400.00", "340.00", "400.01")],
)
def test_bids_fill_by_price_then_time_each_at_its_own_limit(
    power, seller, buyer, clock, side, good, best, bad
):
    auction = announced(seller, power, side)
    go(clock, "01-18 10:00")
    outside, early, late, top, last = (
        bid(buyer, auction, price, 12) for price in (bad, good, good, best, good)
    )
    auction = ended(auction, clock)
    assert fills(auction) == [(top.pk, best, 12), (early.pk, good, 12), (late.pk, good, 6)]
    assert (auction.state, auction.traded_volume, auction.best_bid) == ("resolved", 30, None)
    assert [state_of(each) for each in (top, late, last, outside)] == ["filled", *["expired"] * 3]
    offer = Order.objects.get(auction=auction, side=side)
    assert (offer.company, offer.placed_by, offer.state) == (seller.company, None, "filled")
    assert verify_market("rtpe").trades == 3


def test_bids_are_taken_from_the_start_until_just_before_the_end(power, seller, buyer, clock):
    auction = announced(seller, power)
    clock.move_to(auction.opens_at - INSTANT)
    with refused("not_taking_bids"):
        bid(buyer, auction, "401.00")
    clock.shift(INSTANT)
    first = bid(buyer, auction, "401.00")
    tasks.follow_up_auctions()
    auction.refresh_from_db()
    assert auction.state == "open"
    clock.move_to(auction.closes_at - INSTANT)
    waiting = auctions.bid(auction, price=Decimal(402), volume=5, actor=buyer)
    clock.shift(INSTANT)
    with refused("not_taking_bids"):
        bid(buyer, auction, "403.00")
    go(clock, "01-19 09:00")  # The matcher was down until now.
    assert fills(auction) == [(waiting.pk, "402.00", 5), (first.pk, "401.00", 10)]
    assert Trade.objects.first().concluded_at == auction.closes_at


def test_a_bid_that_reaches_the_journal_after_the_end_is_refused(sale, buyer, clock):
    ticket = auctions.AuctionTicket(
        auction=sale, instrument=sale.instrument, side="buy", price=Decimal(401), volume=1
    )
    ended(sale, clock)
    with refused("wrong_phase") as caught:
        done(orders.enter_ticket(ticket, actor=buyer))
    assert "Bidding in this auction has ended" in str(caught.value)


def test_bids_and_the_order_book_never_meet(sale, power, buyer, clock):
    make_trade(power, "401.00", buyer=buyer, seller=buyer)
    resting = place(buyer, power, "sell", "402.00", 5)
    stop = place(buyer, power, "buy", "402.00", trigger="last_ge", trigger_price=Decimal(405))
    public = FeedEvent.objects.filter(company=None).count()
    sealed = bid(buyer, sale, "410.00")
    assert (sealed.state, FeedEvent.objects.filter(company=None).count()) == ("sealed", public)
    assert OrderBook.objects.get().depth["buy"] == []
    assert ended(sale, clock).traded_volume == 10
    assert (state_of(resting), state_of(stop)) == ("resting", "dormant")
    assert OrderBook.objects.get().last_price == Decimal("401.00")


def test_a_cut_keeps_a_bids_time_and_any_other_change_loses_it(sale, buyer, clock):
    raised, cut, gone = (bid(buyer, sale, "401.00", 20) for _ in range(3))
    done(orders.change_order(raised, volume=21, actor=buyer))
    done(orders.change_order(cut, volume=19, actor=buyer))
    done(orders.cancel_order(gone, actor=buyer))
    with refused("wrong_state"):
        done(orders.activate_order(cut, actor=buyer))
    ended(sale, clock)
    assert fills(sale) == [(cut.pk, "401.00", 19), (raised.pk, "401.00", 11)]


def test_the_offeror_may_not_bid_except_a_brokerage_for_its_other_clients(power, clock):
    company = make_member(accounts=("own", "client"))
    dealer, house = make_trader(company), make_supervisor(company, accounts=("client",))
    for_client = announced(house, power, account="client", client_code="K1")
    for_itself = announced(dealer, power)
    go(clock, "01-18 10:00")
    for broker, fields in ((dealer, {}), (house, {"account": "client", "client_code": "k1"})):
        with refused("offeror_may_not_bid"):
            bid(broker, for_client, "401.00", **fields)
    assert bid(house, for_client, "401.00", account="client", client_code="K2").state == "sealed"
    go(clock, "01-18 10:30")
    with refused("offeror_may_not_bid"):
        bid(house, for_itself, "401.00", account="client", client_code="K2")


def test_only_a_broker_of_a_member_admitted_to_the_market_bids(sale, chair):
    with refused("forbidden"):
        bid(chair, sale, "401.00")
    with refused("not_admitted"):
        bid(make_trader(make_member("rtpg")), sale, "401.00")


def test_the_offeror_changes_its_limit_until_bidding_ends(sale, seller, buyer, clock):
    bid(buyer, sale, "395.00")
    clock.move_to(sale.closes_at - INSTANT)
    with refused("forbidden"):
        change_limit(sale, price=Decimal(1), actor=buyer)
    change_limit(sale, price=Decimal("395.00"), actor=seller)
    clock.shift(INSTANT)
    with refused("too_late"):
        change_limit(sale, price=Decimal("396.00"), actor=seller)
    assert ended(sale, clock).traded_volume == 10


def test_an_unresolved_auction_publishes_the_limit_and_the_best_bid(sale, buyer, clock):
    bid(buyer, sale, "390.00")
    bid(buyer, sale, "399.99")
    done(orders.cancel_order(bid(buyer, sale, "420.00"), actor=buyer))
    auction = ended(sale, clock)
    assert (auction.state, auction.best_bid, fills(sale)) == ("unresolved", Decimal("399.99"), [])
    notice = Notice.objects.get(kind="auction.unresolved", is_public=True)
    assert notice.bodies["en"] == "The offeror's limit was 400.00 PLN, and the best bid 399.99 PLN."


def test_the_kill_function_removes_bids(sale, buyer, clock):
    sealed = bid(buyer, sale, "401.00")
    done(*interventions.kill(actor=buyer, market="rtpe"))
    assert state_of(sealed) == "removed"
    assert ended(sale, clock).state == "unresolved"
    assert "there was no bid" in Notice.objects.get(kind="auction.unresolved").bodies["en"]


def test_no_fill_passes_a_limit_of_the_clearing_house(sale, seller, buyer, clock):
    def allow(broker, contracts):
        daily = sale.instrument.value_of(Decimal(401), contracts)
        limits.set_limits(actor=SYSTEM, company=broker.company, market="rtpe", daily=daily)

    allow(buyer, 10)
    allow(seller, 15)
    with refused("no_cover"):
        bid(buyer, sale, "401.00", 11)
    first, second, other = bid(buyer, sale, "401.00"), bid(buyer, sale, "401.00"), make_trader()
    small, large = bid(other, sale, "401.00", 5), bid(other, sale, "401.00", 1)
    assert ended(sale, clock).traded_volume == 15
    assert fills(sale) == [(first.pk, "401.00", 10), (small.pk, "401.00", 5)]
    assert (state_of(second), second.reason, state_of(large)) == ("removed", "no_cover", "expired")


def test_the_clearing_houses_auction_runs_for_a_member_that_may_not_trade(
    power, buyer, clearing, clock
):
    barred = make_member("rtpg")
    auction = announced(clearing, power, company=barred, day=date(2027, 1, 13), start=time(9))
    go(clock, "01-13 09:00")
    bid(buyer, auction, "400.00")
    assert ended(auction, clock).state == "resolved"
    assert Trade.objects.get().seller == barred
    assert Notice.objects.filter(kind="auction.result", role="clearing").exists()


def test_an_auction_of_a_halted_series_is_called_off_with_its_limit_kept_secret(sale, buyer, clock):
    sealed = bid(buyer, sale, "401.00")
    done(exchange.halt(sale.instrument, "test", actor=SYSTEM))
    auction = ended(sale, clock)
    assert (auction.state, state_of(sealed), fills(sale)) == ("called_off", "expired", [])
    assert Notice.objects.get(kind="auction.called_off", is_public=True).bodies["pl"] == ""


def test_the_board_calls_an_auction_off_only_before_bidding_ends(
    power, seller, buyer, board, clock
):
    stopped, held = announced(seller, power), announced(seller, power)
    go(clock, "01-18 10:00")
    sealed = bid(buyer, stopped, "401.00")
    clock.move_to(stopped.closes_at - INSTANT)
    call_off(stopped, reason="Awaria łączy.", actor=board)
    clock.move_to(held.closes_at)
    with refused("too_late"):
        call_off(held, reason="Awaria łączy.", actor=board)
    drain("rtpe")
    assert (state_of(sealed), fills(stopped)) == ("expired", [])


def test_the_discretion_cap_binds_the_bidders_but_not_the_offeror(power, seller, buyer, clock):
    auction = announced(seller, power)
    capped(power, clock)
    go(clock, "01-18 10:00")
    with refused("volume_limit"):
        bid(buyer, auction, "401.00", 9)
    bids = [bid(buyer, auction, "401.00", 8) for _ in range(4)]
    with refused("volume_limit"):
        done(orders.change_order(bids[0], volume=9, actor=buyer))
    assert ended(auction, clock).traded_volume == 30
    assert verify_market("rtpe").trades == 4


def test_fills_are_confirmed_charged_and_held_but_set_no_price(sale, power, buyer, clock):
    make_trade(power, "401.00", 1, buyer=buyer, seller=buyer)
    bid(buyer, sale, "430.00")
    go(clock, "01-18 14:00")
    result = DailyResult.objects.get(day=sale.day)
    assert (result.volume, result.settlement_price, result.high_price) == (11, 401, 401)
    assert open_interest([power], Trade.objects.first().day)[power.pk] == 10
    assert Document.objects.filter(company=sale.company, kind__contains="confirmation").exists()
    accrue_trades(actor=SYSTEM)
    assert sale.company.charges.filter(fee=Fee.TRADE).count() == 1


def test_the_exchange_can_cancel_a_fill_but_a_mistaken_bid_is_no_ground(sale, buyer, chair, clock):
    bid(buyer, sale, "430.00")
    ended(sale, clock)
    trade = Trade.objects.get()
    with refused("single_price_trade"):
        filed_case(trade)
    case = motions.propose(
        ground="grid_refusal", market="rtpe", instrument=sale.instrument, reason="Odmowa OSP.",
        removes_orders=False, actor=chair,
    )  # fmt: skip
    decide(current(case))
    assert state_of(trade) == "cancelled"
    assert verify_market("rtpe").trades == 1
