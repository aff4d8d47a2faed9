from django.db import OperationalError, connection

from tests.trading.factories import make_trader, open_instrument
from trading.matcher import drain
from trading.models import Order
from trading.services import orders


def test_an_order_stands_though_the_database_dies_before_the_matcher_is_told(
    db, clock, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks() as after_commit:
        entry = orders.enter_order(
            actor=make_trader(), instrument=open_instrument(), side="buy", price=400, volume=1
        )

    def gone(*query):
        raise OperationalError("terminating connection")

    with connection.execute_wrapper(gone):
        after_commit[-1]()

    drain()
    assert Order.objects.get().pk == entry.pk
