"""The matching service's own loop, on its own connections."""

import gc
import threading
from contextlib import contextmanager
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import connections, transaction
from django.db.models import Count, Sum
from django.utils import timezone

from core import bulk
from membership.models import Admission
from membership.signals import standing_changed
from tests.helpers import SYSTEM, api, at_once
from tests.trading.factories import give_cover, make_trader, open_instrument, send
from tge_site.launcher.processes import wait_until
from trading.engine.codec import encode
from trading.matcher import MarketWorker, drain, entries
from trading.matcher.service import MatchingService
from trading.models import Command, Order, Trade
from trading.replay import Replay, read_order_file
from trading.services import journal
from trading.terms import terms_for
from trading.verification import verify_market

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("clock")]


@contextmanager
def running(market, **options):
    service = MatchingService([market], **options)

    def run():
        try:
            service.run()
        finally:
            connections.close_all()

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield service
    finally:
        service.stop()
        thread.join()


def until_the_journal_is_done(seconds=60):
    assert wait_until(lambda: not entries.waiting().exists(), seconds)


def test_a_standby_takes_over_when_the_leader_stops(future, buyer, monkeypatch):
    monkeypatch.setattr(journal, "pause", threading.Event().wait)
    client, order = (
        api(buyer),
        {"instrument": future.code, "side": "buy", "price": 400, "volume": 1},
    )
    with running("tge24") as leader:
        assert client.post("/api/v1/orders/", order).status_code == 201
        with running("tge24"):
            leader.stop()
            for _ in range(2):
                assert client.post("/api/v1/orders/", order).status_code == 201


def test_two_matchers_at_once_give_the_same_trades_as_one(future, buyer, seller):
    twin = open_instrument("BASE_M-03-27")

    def trades(instrument):
        made = Trade.objects.filter(instrument=instrument).order_by("serial")
        return list(
            made.values_list("price", "volume", "buy_order__reference", "sell_order__reference")
        )

    def match_in_small_batches():
        worker, taken = MarketWorker("tge24", batch_size=3), 0
        while count := worker.run_batch():
            taken += count
        return taken

    for instrument in (future, twin):
        for n in range(40):
            broker, side = (buyer, "buy") if n % 2 else (seller, "sell")
            send(broker, instrument, side, 398 + n * 7 % 5, 1 + n % 3, reference=str(n))
    drain("rtpe")
    shares = at_once(match_in_small_batches, match_in_small_batches)
    assert sum(shares) == 40
    assert min(shares) > 0
    assert trades(future) == trades(twin)
    assert verify_market("tge24").trades > 10


def test_an_order_that_slips_past_an_uncommitted_suspension_is_removed(future, buyer):
    def enter_and_match():
        entry = send(buyer, future, "buy", "400.00")
        drain("tge24")
        return Order.objects.get(pk=entry.pk)

    with transaction.atomic():
        company = buyer.company
        Admission.objects.filter(membership__company=company).update(effective_until=timezone.now())
        standing_changed.send(None, company=company, venue="rif_futures", actor=SYSTEM)
        [slipped] = at_once(enter_and_match)
    assert slipped.state == "resting"
    assert enter_and_match().reason == "not_admitted"
    assert Order.objects.get(pk=slipped.pk).state == "removed"


@pytest.mark.slow
def test_a_real_hour_of_orders_gives_its_known_trades_in_postgres(shared, request):
    gc.disable()  # Walking the 89,712 rows again and again would take a third of the time.
    request.addfinalizer(gc.enable)
    eua = open_instrument("C_EUA-20", "585.00")
    rows = list(read_order_file(shared / "data/order-flow.csv"))
    terms = terms_for(eua.contract.market, eua.period_kind, 1, lambda rule: rule.founding("eua"))
    replay = Replay(eua.code, terms, 585_00)
    for code in sorted({row["member"] for row in rows if row["member"]}):
        company = make_trader().company
        give_cover(company, Decimal(10**12), 10**10)
        replay.member_ids[code] = company.pk
    # An order's number is that of its entry, so the numbers are reserved before any is sent.
    ids = bulk.next_ids(Command, len(rows))
    replay.order_ids.update(
        {row["order"]: pk for pk, row in zip(ids, rows, strict=True) if row["action"] == "new"}
    )
    common = {"market": "eua", "state": "waiting", "received_at": timezone.now(), "key": ""}
    common |= {"particulars": {"account": "own"}, "process": "test", "is_scheduled": False}
    common |= {"facts": {}, "result": {}}
    commands = map(replay.command, rows)
    sent = [
        common | {"id": pk, "kind": journal.KINDS[type(command)], "payload": encode(command)}
        for pk, command in zip(ids, commands, strict=True)
    ]
    with running("eua", batch_size=2000):
        for start in range(0, len(sent), 10_000):
            bulk.insert(Command, sent[start : start + 10_000])
        replay.run(rows)
        until_the_journal_is_done(400)

    stored = Trade.objects.order_by("serial")
    assert stored.aggregate(Count("id"), Sum("volume")) == {
        "id__count": 4104,
        "volume__sum": 349_714,
    }
    assert list(stored.values_list("buy_order", "sell_order", "price", "volume")) == [
        (made.buy.id, made.sell.id, Decimal(made.price) / 100, made.volume)
        for _row, made in replay.trades
    ]
    assert dict(Order.objects.live().values_list("side").annotate(Count("id"))) == {
        "buy": 212,
        "sell": 166,
    }
    assert Command.objects.filter(state="refused").count() == 6
    report = StringIO()
    call_command("verify", stdout=report, stderr=StringIO())
    assert "4104 trades verified" in report.getvalue()
