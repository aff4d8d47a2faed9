"""What happens to an instrument reaches its book."""

from datetime import timedelta

import pytest
from django.utils import timezone

from core.calendar import today
from instruments.grounds import Ground
from instruments.services import suspensions
from tests.helpers import refused
from tests.instruments.factories import listed_instrument
from tests.trading.factories import done, place
from trading.matcher import drain
from trading.models import OrderBook
from trading.services import orders
from trading.verification import verify_market

pytestmark = pytest.mark.usefixtures("future")


def test_in_a_suspended_instrument_orders_can_only_be_cancelled(future, buyer, seller, board):
    kept, withdrawn = (place(buyer, future, "buy", "400.00", 2) for _ in range(2))
    suspension = suspensions.suspend(
        future,
        ground=Ground.SAFETY,
        reason="Awaria",
        until=timezone.now() + timedelta(hours=1),
        actor=board,
    )
    with refused("wrong_phase") as caught:
        place(seller, future, "sell", "400.00")
    assert caught.value.rule == "SZO §29.4"
    with refused("wrong_phase"):
        done(orders.change_order(kept, actor=buyer, volume=1))
    done(orders.cancel_order(withdrawn, actor=buyer))
    suspensions.resume(suspension, reason="Usunięta", actor=board)
    assert place(seller, future, "sell", "400.00").sales.get().buy_order == kept


def test_a_removed_instrument_loses_its_orders_and_its_book(future, buyer, board):
    order = place(buyer, future, "buy", "400.00", validity="expiry")
    suspensions.remove(future, ground=Ground.REGULATOR, reason="KNF", actor=board)
    drain()
    order.refresh_from_db()
    assert (order.state, order.reason) == ("removed", "delisted")
    assert not OrderBook.objects.exists()
    assert verify_market("tge24").commands


def test_a_series_takes_no_order_before_its_first_day(buyer):
    later = listed_instrument("F_TGe24_M-09-27", first_trading_day=today() + timedelta(days=1))
    with refused("wrong_phase"):
        place(buyer, later, "buy", "400.00")
