"""The benchmarks' workloads at the smallest size. Nothing here looks at a time."""

from django.db import transaction

from core.calendar import at_warsaw, today
from fees.models import Invoice
from tests.helpers import api
from tge_site.bench import engine_alone, exchange, history, lists, matching, order_routes, suite
from tge_site.bench.figures import Figure
from tge_site.bench.scale import bill_last_month, export_paths
from tge_site.bench.urls import BARE
from trading.models import Order
from trading.verification import verify_market


def test_the_benchmarks_workloads_run_and_agree_with_their_baselines(db, clock, settings):
    settings.ROOT_URLCONF = "tge_site.bench.urls"
    now = at_warsaw(today()).timestamp() + 3600
    clock.move_to(at_warsaw(history.last_month()).timestamp())
    founded = exchange.found(members=2)
    clock.move_to(now)

    def trades_of(run):
        with transaction.atomic():
            _seconds, trades = run(founded, 60)
            transaction.set_rollback(True)
        return trades

    assert trades_of(matching.run_plain) == trades_of(matching.run_service) != []

    history.trade_in(founded, matching.MARKET, each_day=40, sessions=1)
    assert verify_market(matching.MARKET).orders == Order.objects.count() == 80
    bill_last_month()
    assert Invoice.objects.count() == 2

    client = api(next(iter(founded.brokers.values())))
    for path in export_paths(Invoice.objects.get(company=next(iter(founded.brokers)))):
        assert client.get(path).status_code == 200
    [body] = order_routes.order_bodies(founded, 1)
    assert client.post(f"/{BARE}", body).status_code == 201
    assert client.post("/api/v1/orders/", body).status_code == 201
    assert {"/orders/", "/admin/trading/order/", "/api/v1/orders/"} < set(lists.list_paths())

    missed = Figure("http_ratio", "", 0.5, at_least=0.6)
    summary = suite.summary([engine_alone.measure(200)[0], missed], suite.QUICK)
    assert "engine_ratio" in summary
    assert "http_ratio" in summary["missed"]
