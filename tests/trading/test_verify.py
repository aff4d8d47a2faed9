from io import StringIO

import pgtrigger
import pytest
from django.core.management import CommandError, call_command

from tests.trading.factories import make_trade, place
from trading import verification
from trading.models import Command, Order, OrderBook, Trade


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
        (Order.objects.live, {"state": "cancelled"}, "is live in the journal"),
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


def test_higher_apps_add_checks_and_every_difference_is_reported(db, monkeypatch):
    def differ(text):
        raise verification.Difference(text)

    verification.registered_checks()
    monkeypatch.setattr(verification, "_checks", [])
    verification.check(lambda: "seals: 3 verified")
    assert "seals: 3 verified" in verify()
    verification.check(lambda: differ("first"))
    verification.check(lambda: differ("second"))
    with pytest.raises(CommandError, match="first\nsecond"):
        verify()
