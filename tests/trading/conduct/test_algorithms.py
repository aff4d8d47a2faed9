from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from brokers.models import Authorisation
from core.calendar import today
from core.models import Notice, Resolution
from core.venues import Market, Venue
from membership.models import Application
from membership.signals import admission_granted
from tests.brokers.factories import make_broker, make_supervisor
from tests.helpers import api, browser, make_user, refused, task_labels
from tests.trading.factories import place
from tests.trading.maker_factories import (
    declaration,
    make_agreement,
    make_algorithm,
    notify,
    representative_of,
)
from trading.matcher import drain
from trading.models import Algorithm, ConformanceTest
from trading.services import algorithms, conformance, orders
from trading.tickets import Ticket

DAY = timedelta(days=1)


def sell(broker, instrument, algorithm="VWAP-2", volume=1):
    return place(broker, instrument, "sell", "400.00", volume, algorithm=algorithm)


def test_only_a_registered_algorithm_trades(future, seller, buyer, officer):
    algorithm = notify(seller)
    assert "Register or refuse algorithm VWAP-2" in task_labels(officer)
    with refused("unregistered_algorithm"):
        sell(seller, future)
    algorithms.register(algorithm, actor=officer)
    assert sell(seller, future).algorithm == "VWAP-2"
    make_algorithm(seller, "GAS", markets=[Market.RTPG])
    for broker, code in ((buyer, "VWAP-2"), (seller, "GAS"), (seller, "OTHER")):
        with refused("unregistered_algorithm"):
            sell(broker, future, code)


def test_one_unregistered_algorithm_refuses_its_whole_batch(future, seller):
    order = {"instrument": future, "side": "sell", "price": Decimal(400), "volume": 1}
    with refused("unregistered_algorithm"):
        orders.enter_orders([Ticket(**order), Ticket(**order, algorithm="X")], actor=seller)
    drain(future.market)
    assert not seller.company.orders.exists()


def test_a_suspended_or_withdrawn_algorithm_loses_its_orders(future, seller, chair):
    algorithm, plain = make_algorithm(seller), sell(seller, future, "")
    for stop, actor in ((algorithms.suspend, chair), (algorithms.withdraw, seller)):
        sell(seller, future)
        stop(algorithm, actor=actor, reason="It loops")
        with refused("unregistered_algorithm"):
            sell(seller, future)
        drain(future.market)
        assert list(seller.company.orders.live()) == [plain]
        if actor == chair:
            algorithms.reinstate(algorithm, actor=chair, reason="Mended")
    assert notify(seller).code == algorithm.code


def test_an_algorithm_needs_its_supervising_broker_all_the_time(future, seller):
    responsible, representative = make_supervisor(seller.company), representative_of(seller)
    algorithm = make_algorithm(seller, supervisor=responsible)
    order = sell(seller, future, volume=5)
    assert "Name a supervising broker" not in task_labels(representative)
    Authorisation.objects.filter(engagement__user=responsible).update(
        effective_until=timezone.now()
    )
    assert "Name a supervising broker" in task_labels(representative)
    with refused("unsupervised_algorithm"):
        orders.change_order(order, actor=seller, volume=6)
    orders.change_order(order, actor=seller, volume=4)
    algorithms.name_supervisor(algorithm, actor=representative, supervisor=seller)
    assert sell(seller, future).is_live


def test_a_faulty_notification_is_refused(seller, buyer):
    plain = make_broker(seller.company)
    for code, fields in [
        ("not_supervising", {"actor": plain}),
        ("supervisor_required", {"supervisor": plain}),
        ("supervisor_required", {"supervisor": buyer}),
        ("supervisor_required", {"supervisor": make_supervisor(seller.company, Venue.OTF)}),
        ("not_admitted", {"actor": make_user()}),
        ("not_admitted", {"markets": []}),
        ("invalid_code", {"code": "=SUM(A1)"}),
        ("not_tested", {"is_tested": False}),
        ("future_day", {"tested_on": today() + DAY}),
    ]:
        with refused(code):
            notify(seller, **fields)
    notify(seller)
    with refused("code_taken"):
        notify(seller)


def test_regulators_are_informed_unless_it_trades_only_power_and_gas(seller):
    with refused("regulators_not_informed"):
        notify(seller, markets=[Market.RTPE, Market.RTPM], regulators_informed_on=None)
    assert notify(seller, markets=[Market.RTPE, Market.RTPG], regulators_informed_on=None).pk


def test_a_material_change_needs_a_new_declaration(seller):
    algorithm = make_algorithm(seller)
    with refused("version_declared"):
        algorithms.declare_change(algorithm, actor=seller, change="Faster", **declaration())
    algorithms.declare_change(algorithm, actor=seller, change="Faster", **declaration(version="2"))
    assert [each.version for each in algorithm.declarations.all()] == ["2", "1.0"]
    assert Notice.objects.get(kind="algorithm.change").role == "officer"


def test_the_register_is_kept_in_the_api(seller, buyer, officer, chair):
    body = declaration(code="TWAP", purpose="Slices", markets=["rtpe"], supervisor=buyer.username)
    assert api(seller).post("/api/v1/algorithms/", body).status_code == 400
    made = api(seller).post("/api/v1/algorithms/", body | {"supervisor": seller.username}).json()
    url = f"/api/v1/algorithms/{made['id']}/"
    assert api(buyer).get(url).status_code == 404
    assert api(seller).post(f"{url}register/").status_code == 403
    for user, step, given, state in [
        (officer, "register", {}, "registered"),
        (seller, "declare-change", declaration(version="2", change="Faster"), "registered"),
        (seller, "name-supervisor", {"supervisor": seller.username}, "registered"),
        (chair, "suspend", {"reason": "It loops"}, "suspended"),
        (chair, "reinstate", {"reason": "Mended"}, "registered"),
        (seller, "withdraw", {"reason": "Retired"}, "withdrawn"),
    ]:
        assert api(user).post(f"{url}{step}/", given).json()["state"] == state


def test_the_register_is_kept_in_the_pages(seller, buyer, officer):
    form = declaration(code="TWAP", purpose="<b>Slices</b>", markets="rtpe", supervisor=seller.pk)
    page = browser(seller).post("/algorithms/notify/", form).url
    assert browser(buyer).get(page).status_code == 404
    url = f"/admin/trading/algorithm/{Algorithm.objects.get().pk}/"
    assert "&lt;b&gt;Slices" in browser(officer).get(url).text
    browser(officer).post(f"{url}refuse/", {"reason": "Za mało testów"})
    assert "Za mało testów" in browser(seller).get(page).text


def test_lists_take_no_more_queries_for_more_rows(future, seller, buyer, chair):
    def queries():
        with CaptureQueriesContext(connection) as asked:
            for model in ("algorithm", "makeragreement", "conformancetest"):
                assert staff.get(f"/admin/trading/{model}/").status_code == 200
            for route in ("algorithms", "maker-agreements", "public/market-makers"):
                assert program.get(f"/api/v1/{route}/").status_code == 200
        return len(asked)

    staff, program, counts = browser(chair), api(chair), []
    queries()
    for broker in (seller, buyer):
        make_algorithm(broker), make_agreement(broker, future)
        conformance.request_test(actor=broker, software="Mostek 2")
        counts.append(queries())
    assert counts[0] == counts[1]


@pytest.mark.parametrize(("uses_own_software", "owed"), [(True, 1), (False, 0)])
def test_declaring_own_software_calls_for_one_test(seller, board, uses_own_software, owed):
    application = Application.objects.create(
        kind=Application.Kind.ADMISSION,
        company=seller.company,
        venue=Venue.OTF,
        uses_own_software=uses_own_software,
    )
    for _ in range(2):
        admission_granted.send(
            Application,
            application=application,
            admissions=[],
            effective_from=timezone.now(),
            actor=board,
        )
    assert ConformanceTest.objects.count() == owed


def test_own_software_is_tested_on_the_exchanges_date_and_then_decided(
    seller, officer, board, clock
):
    test = conformance.request_test(actor=seller, software="Mostek 2")
    assert "Set a date" in task_labels(officer)
    with refused("already_requested"):
        conformance.request_test(actor=seller, software="mostek 2")
    with refused("past_moment"):
        conformance.schedule(test, actor=officer, scheduled_for=timezone.now(), instructions="x")
    conformance.schedule(test, actor=officer, scheduled_for=timezone.now() + DAY, instructions="x")
    assert ("Take part" in task_labels(seller), "conformance" in task_labels(officer)) == (
        True,
        False,
    )
    result = {"actor": officer, "software": "Mostek 2", "has_passed": False, "findings": "No kill"}
    with refused("too_early"):
        conformance.record_result(test, **result)
    clock.shift(DAY)
    assert "Record the result" in task_labels(officer)
    conformance.record_result(test, **result)
    assert "own software" in task_labels(board)
    with refused("test_failed"):
        conformance.decide(test, actor=board, allow=True)
    conformance.decide(test, actor=board, allow=False, reason="Brak funkcji kasuj")
    assert "nie może łączyć się" in Resolution.objects.about(test).get().provisions[0]
    with refused("software_not_allowed"):
        make_algorithm(seller)
    assert make_algorithm(seller, "RIF", markets=[Market.TGE24]).state == "registered"


def test_a_conformance_test_runs_in_the_api_and_the_pages(seller, buyer, officer, board, clock):
    tests = "/api/v1/conformance-tests/"
    assert api(make_user()).post(tests, {"software": "Mostek 2"}).status_code == 400
    pk = api(seller).post(tests, {"software": "Mostek 2"}).json()["id"]
    assert api(buyer).get(f"{tests}{pk}/").status_code == 404
    date = {"scheduled_for": timezone.now() + DAY, "instructions": "Wszystkie zlecenia"}
    assert api(seller).post(f"{tests}{pk}/schedule/", date).status_code == 403
    api(officer).post(f"{tests}{pk}/schedule/", date)
    assert "Wszystkie zlecenia" in browser(seller).get(f"/conformance-tests/{pk}/").text
    clock.shift(DAY)
    url = f"/admin/trading/conformancetest/{pk}/"
    result = {"software": "Mostek 2.1", "has_passed": "yes", "findings": "Bez uwag"}
    browser(officer).post(f"{url}record-result/", result)
    browser(board).post(f"{url}decide/", {"allow": "yes"})
    assert api(seller).get(f"{tests}{pk}/").json()["state"] == "approved"
    assert make_algorithm(seller).state == "registered"
