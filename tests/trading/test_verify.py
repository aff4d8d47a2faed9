from io import StringIO

import pgtrigger
import pytest
from django.core.management import CommandError, call_command

from core import verifying
from tests.trading.factories import make_trade, place
from trading import verification
from trading.models import Command, Order, OrderBook, OrderEvent, PhaseChange, PositionTotal, Trade


def verify(*arguments):
    out = StringIO()
    call_command("verify", *arguments, stdout=out)
    return out.getvalue()


@pytest.fixture
def traded(future, buyer, seller):
    make_trade(future, buyer=buyer, seller=seller)
    place(buyer, future, "buy", "399.00", 2)


@pytest.mark.parametrize(
    ("rows", "change", "named"),
    [
        (Trade.objects.all, {"price": 401}, "Trade TGE24-000001 has price 401.00"),
        (Trade.objects.all, {"serial": 2}, "Trade TGE24-000001 is made by the journal"),
        (Trade.objects.all, {"state": "cancelled", "cancelled_at": "2027-01-12 12:00Z"}, "stands"),
        (Order.objects.live, {"open_volume": 1}, "has open_volume 1"),
        (Order.objects.live, {"state": "cancelled"}, "has state cancelled, but the journal"),
        (lambda: Order.objects.filter(state="filled"), {"volume": 7}, "has volume 7"),
        (lambda: Order.objects.filter(state="filled"), {"client_code": "X"}, "has client_code X"),
        (OrderEvent.objects.all, {"open_volume": 9}, r"Event \d+ of order \d+ has open_volume 9"),
        (PositionTotal.objects.all, {"bought": 9}, "The position of .* is not the sum of its"),
        (PhaseChange.objects.all, {"is_suspended": True}, "Phase change .* has is_suspended"),
        (OrderBook.objects.all, {"last_price": 1}, "The book of F_TGe24_M-03-27 has last_price"),
        (lambda: Command.objects.filter(sequence=1), {"sequence": 0}, "has sequence 0"),
    ],
)
def test_a_row_changed_behind_the_journals_back_is_named(traded, rows, change, named):
    assert "1 trades verified" in verify("--market", "tge24")
    with pgtrigger.ignore():
        rows().update(**change)
    with pytest.raises(CommandError, match=named):
        verify("--market", "tge24")


def test_a_removed_or_added_event_and_an_added_order_are_named(traded):
    event, order = OrderEvent.objects.values().last(), Order.objects.values().first()
    Order.objects.create(**order | {"id": 10**9})
    with pytest.raises(CommandError, match="Order 1000000000 is stored, but the journal never"):
        verify("--market", "tge24")
    OrderEvent.objects.create(**event | {"id": 10**9})
    with pytest.raises(CommandError, match=r"Event 1000000000 of order \d+ is stored, but"):
        verify("--market", "tge24")
    with pgtrigger.ignore():
        OrderEvent.objects.filter(order=event["order_id"]).delete()
    with pytest.raises(CommandError, match=f"Order {event['order_id']} lacks the event entered"):
        verify("--market", "tge24")


def test_a_long_journal_is_read_in_chunks_and_shows_progress(traded, monkeypatch):
    monkeypatch.setattr(verifying, "CHUNK", 1)
    monkeypatch.setattr(verification, "CHUNK", 1)
    monkeypatch.setattr(verifying, "PROGRESS_EVERY", 2)
    out, progress = StringIO(), StringIO()
    call_command("verify", "--market", "tge24", stdout=out, stderr=progress)
    assert "tge24: 2 commands so far" in progress.getvalue()
    assert "3 orders, 1 trades verified" in out.getvalue()


def test_higher_apps_add_checks_and_every_difference_is_reported(db, monkeypatch):
    def differ(text):
        raise verifying.Difference(text)

    verifying.registered_checks()
    monkeypatch.setattr(verifying, "_checks", [])
    verifying.check(lambda: "seals: 3 verified")
    assert "seals: 3 verified" in verify()
    verifying.check(lambda: differ("first"))
    verifying.check(lambda: differ("second"))
    with pytest.raises(CommandError, match="first\nsecond"):
        verify()
