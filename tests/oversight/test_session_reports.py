from datetime import timedelta
from decimal import Decimal

import pytest

from core.calendar import today
from core.errors import Refusal
from core.models import Company, Document
from core.roles import Role
from oversight.formats import rts24
from oversight.models import Report
from oversight.tasks.reports import report_sessions
from tests.helpers import SYSTEM, api, browser, make_user
from tests.oversight.report_factories import LEI, cancel, close_and_report, read_csv, rows_of
from tests.trading.factories import done, make_trade, make_trader, open_instrument, place
from trading.choices import Step, Validity
from trading.models import Order, OrderEvent, Session
from trading.services import exchange, orders, publication


@pytest.fixture
def future(db, clock):
    return open_instrument()


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_knf_gets_every_event_of_every_order_refused_ones_too(future, clock, settings):
    settings.MIC_RIF = "TEST"
    buyer, seller = make_trader(), make_trader()
    Company.objects.filter(pk=seller.company_id).update(lei=LEI)
    clock.shift(timedelta(microseconds=7))
    resting = place(seller, future, "sell", "401.00", 10, decision_code="=DESK")
    clock.shift(1)
    done(orders.change_order(resting, volume=8, actor=seller))
    clock.shift(1)
    done(orders.change_order(resting, price=Decimal("400.00"), actor=seller))
    place(buyer, future, "buy", None, 3, validity="fak")
    with pytest.raises(Refusal):
        place(buyer, future, "buy", "900.00")

    close_and_report()

    rows = rows_of("orders")
    assert columns(rows, "event", "buy_sell_indicator", "remaining_quantity", "reason") == [
        ("NEWO", "SELL", "10", ""), ("REME", "SELL", "8", ""), ("REME", "SELL", "8", ""),
        ("NEWO", "BUYI", "3", ""), ("FILL", "BUYI", "0", ""), ("PARF", "SELL", "5", ""),
        ("REMO", "BUYI", "0", "static_band"), ("EXPI", "SELL", "0", ""),
    ]  # fmt: skip
    # Noon in Warsaw. A cut keeps the order's priority, and a new price does not.
    assert columns(rows[:3], "date_and_time", "priority_time_stamp") == [
        ("2027-01-12T11:00:00.000007Z", "2027-01-12T11:00:00.000007Z"),
        ("2027-01-12T11:00:01.000007Z", "2027-01-12T11:00:00.000007Z"),
        ("2027-01-12T11:00:02.000007Z", "2027-01-12T11:00:02.000007Z"),
    ]
    assert columns(rows[4:6], "order_type", "validity_period", "passive_or_aggressive") == [
        ("MARKET", "IOCV", "AGRE"), ("LIMIT", "DAVY", "PASV"),
    ]  # fmt: skip
    expected = {
        "submitting_entity": LEI, "decision_short_code": "'=DESK", "trading_capacity": "DEAL",
        "execution_within_firm": seller.username, "segment_mic": "TEST", "limit_price": "400.00",
        "order_book_code": future.code, "order_identification_code": str(resting.pk),
        "transaction_price": "400.00", "initial_quantity": "10", "traded_quantity": "3",
        "transaction_identification_code": "TGE24-000001", "order_status": "ACTI",
    }  # fmt: skip
    assert expected.items() <= rows[5].items()
    assert all(None not in row and None not in row.values() for row in rows)


@pytest.mark.parametrize(
    ("step", "reason", "code"),
    [
        ("suspended", "", "CHME"), ("suspended", "kill", "CHME"), ("removed", "kill", "CAME"),
        ("suspended", "balancing", "CHMO"), ("removed", "standing", "CAMO"),
        ("dropped", "", "EXPI"), ("dropped", "dynamic_band", "CAMO"),
    ],
)  # fmt: skip
def test_an_event_says_whether_the_member_or_the_exchange_caused_it(step, reason, code):
    assert rts24.event_code(step, reason, 1) == code


def test_every_step_and_validity_has_its_code():
    assert (set(rts24.EVENTS), set(rts24.VALIDITIES)) == (set(Step), set(Validity))


def test_each_event_is_in_exactly_one_report_even_between_sessions(future, clock):
    broker, other = make_trader(), open_instrument("BASE_M-03-27")
    place(broker, future, "buy", "399.00", validity="expiry")
    place(broker, other, "buy", "399.00")
    close_and_report()
    first = rows_of("orders")
    with pytest.raises(Refusal):
        place(broker, future, "buy", "398.00")
    done(exchange.open_market("tge24", today(), actor=SYSTEM))
    done(orders.cancel_order(Order.objects.live().get(market="tge24"), actor=broker))

    close_and_report()

    both = first + rows_of("orders")
    assert [row["event"] for row in both] == ["NEWO", "REMO", "CAME"]
    events = OrderEvent.objects.filter(order__market="tge24")
    assert [int(row["sequence_number"]) for row in both] == [event.pk for event in events]


def test_a_sweep_that_runs_early_or_again_reports_once(future):
    make_trade(future)
    report_sessions()
    assert not Report.objects.exists()

    close_and_report()
    report_sessions()

    kinds = Report.objects.order_by("id").values_list("kind", flat=True)
    assert list(kinds) == ["orders", "long_codes", "trades", "post_trade"]


def test_a_session_with_no_orders_makes_no_files(future):
    close_and_report()

    assert not Report.objects.exists()


def test_a_trade_cancelled_after_the_report_is_reported_again_with_its_flag(future, clock):
    trade = make_trade(future, "400.00", 10)
    close_and_report()
    clock.shift(60)

    cancel(trade)
    report_sessions()

    assert Report.objects.filter(kind="trades").count() == 2
    assert Report.objects.filter(kind="orders").count() == 1
    assert columns(rows_of("post_trade"), "flags", "publication_date_and_time") == [
        ("", "2027-01-12T11:00:00.000000Z"), ("CANC", "2027-01-12T11:01:00.000000Z"),
    ]  # fmt: skip
    expected = {
        "price": "400.00", "quantity": "10", "quantity_in_measurement_unit": "7430",
        "measurement_unit": "MWHO", "notional_amount": "2972000.00", "flags": "CANC",
        "buyer_code": trade.buyer.code, "seller_code": trade.seller.code,
    }  # fmt: skip
    assert expected.items() <= rows_of("trades")[1].items()


def test_post_trade_data_is_public_and_anonymous_once_the_board_lets_it_be(db, clock, board):
    trade = make_trade(open_instrument("C_EUA-20", "300.00"), "300.00", 100)
    session = publication.delay_publication(Session.objects.get(), reason="Awaria", actor=board)
    close_and_report("eua")
    assert rows_of("trades")
    assert not Document.objects.filter(kind="post_trade").exists()

    publication.resume_publication(session, actor=board)
    report_sessions()

    [listed] = api().get("/api/v1/public/documents/?kind=post_trade").json()["results"]
    content = api().get(listed["file"]).getvalue()
    assert columns(read_csv(content), "type", "measurement_unit") == [("EUAE", "TOCD")]
    assert trade.buyer.code.encode() not in content
    assert "EUA 2027-01-12" in browser().get("/post-trade/").text


def test_the_number_of_queries_does_not_grow_with_the_orders(future, django_assert_num_queries):
    buyer, seller = make_trader(), make_trader()
    for _ in range(3):
        make_trade(future, buyer=buyer, seller=seller)

    with django_assert_num_queries(3):
        assert len(list(rts24.rows(OrderEvent.objects.all(), "tge24"))) == 12


def test_only_knf_opens_the_file_of_long_codes(future, auditor):
    make_trade(future)
    close_and_report()
    path = "/api/v1/reports/?kind=long_codes"

    [ours], [theirs] = (api(u).get(path).json()["results"] for u in (auditor, make_user(Role.KNF)))

    assert ours["file"] is ours["sha256"] is None
    assert api(auditor).get(theirs["file"]).status_code == 404
    assert len(read_csv(api(make_user(Role.KNF)).get(theirs["file"]).getvalue())) == 2
