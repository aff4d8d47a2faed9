from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import InternalError, ProgrammingError, transaction

from cancellations import tasks
from cancellations.models import Case
from cancellations.rules import fees_for
from cancellations.selectors import scope
from cancellations.selectors.assessment import assess
from cancellations.services import decisions, requests, review
from core.models import Document, Notice, Resolution
from core.services import resolutions
from tests.brokers.factories import make_broker
from tests.cancellations.factories import (
    ALLOWANCE,
    MILLISECOND,
    POWER,
    QUARTER_HOUR,
    accept,
    accepted_case,
    cancelled_case,
    close_at_two,
    current,
    fax,
    filed_case,
    state_of,
)
from tests.helpers import START, SYSTEM, pdf_text, refused, warsaw
from tests.trading.factories import done, make_trade, open_instrument, place
from trading.services import exchange


def file(trade, actor, **fields):
    fields = {"order": trade.buy_order, "trades": [trade], "errors": ["price"]} | fields
    return requests.file_request(actor=actor, **fields)


def filled_twice(instrument, buyer, first_seller, second_seller, clock):
    """One buy order, filled at the start and again ten minutes later."""
    order = place(buyer, instrument, "buy", "400.00", 10)
    place(first_seller, instrument, "sell", "400.00", 4)
    clock.shift(timedelta(minutes=10))
    place(second_seller, instrument, "sell", "400.00", 3)
    return list(order.purchases.order_by("id"))


def test_a_request_is_in_time_at_15_00_000_and_late_at_15_00_001(any_trade, clock):
    clock.shift(QUARTER_HOUR)
    assert filed_case(any_trade, side="buy").state == "filed"
    clock.shift(MILLISECOND)
    assert filed_case(any_trade, side="sell").state == "late"


@pytest.mark.parametrize(("code", "then"), [(POWER, "late"), (ALLOWANCE, "filed")])
def test_only_on_the_otf_the_time_ends_five_minutes_after_the_close(a, b, clock, code, then):
    instrument = open_instrument(code)
    clock.move_to(warsaw("2027-01-12 13:58"))
    trade = make_trade(instrument, buyer=a, seller=b)
    close_at_two(trade.market, clock)
    clock.shift(timedelta(minutes=5))
    assert filed_case(trade, side="buy").state == "filed"
    clock.shift(MILLISECOND)
    assert filed_case(trade, side="sell").state == then


def test_each_fill_of_an_order_has_its_own_fifteen_minutes(power, a, b, c, clock):
    first, second = filled_twice(power, a, b, c, clock)
    clock.shift(timedelta(minutes=5) + MILLISECOND)
    with refused("some_trades_too_old") as caught:
        filed_case(first, second)
    assert caught.value.details == {"too_old": [first.pk]}
    assert not Case.objects.exists()

    case = cancelled_case(second)
    assert [party.company for party in case.parties.all()] == [c.company]
    assert (state_of(first), state_of(second)) == ("concluded", "cancelled")


def test_one_request_names_several_fills_and_ends_with_the_oldest(power, a, b, c, clock):
    fills = filled_twice(power, a, b, c, clock)
    case = cancelled_case(*fills)
    assert case.file_by == START + QUARTER_HOUR
    assert [state_of(fill) for fill in fills] == ["cancelled", "cancelled"]


def test_on_futures_a_later_fill_takes_in_the_earlier_one_and_its_party_can_refuse(
    futures, a, b, c, clock
):
    first, second = filled_twice(futures, a, b, c, clock)
    clock.shift(timedelta(minutes=10))
    case = accepted_case(second)
    assert list(scope.trades_in(case)) == [first, second]
    [other_side] = [each for each in assess(case).conditions if each.code == "other_side"]
    assert other_side.share.needed == 2


def test_only_the_supervising_broker_of_the_orders_member_files(trade, a, b, chair):
    with refused("not_supervising_broker"):
        file(trade, make_broker(a.company))
    for outsider in (b, chair):
        with refused("forbidden"):
            file(trade, outsider)
    assert file(trade, a).company == a.company


def test_a_request_names_an_error_and_standing_trades_of_its_order(trade, futures, a, b):
    for errors in ([], ["colour"]):
        with refused("errors_required"):
            file(trade, a, errors=errors)
    with refused("trades_required"):
        file(trade, a, trades=[])
    with refused("other_order"):
        file(trade, a, trades=[make_trade(futures, buyer=a, seller=b)])
    cancelled_case(trade, side="sell")
    with refused("already_cancelled"):
        file(trade, a)


@pytest.mark.parametrize(
    ("code", "call", "may_be_named"),
    [
        ("F_TGe24_M-03-27", exchange.start_balancing, False),
        ("F_TGe24_M-03-27", exchange.start_closing_fixing, True),
        (POWER, exchange.start_closing_fixing, False),
    ],
)
def test_no_balancing_trade_can_be_named_and_a_fixings_only_on_futures(
    a, b, code, call, may_be_named
):
    instrument = open_instrument(code)
    done(call(instrument, actor=SYSTEM))
    place(b, instrument, "sell", "400.00")
    order = place(a, instrument, "buy", "400.00")
    done(exchange.uncross(instrument, actor=SYSTEM))
    if may_be_named:
        assert file(order.purchases.get(), a).state == "filed"
    else:
        with refused("single_price_trade"):
            file(order.purchases.get(), a)


def test_the_same_request_again_is_the_same_case_and_a_different_one_is_refused(trade, a, clock):
    case = file(trade, a)
    clock.shift(2 * QUARTER_HOUR)
    assert file(trade, a) == case
    with refused("already_requested"):
        file(trade, a, errors=["volume"])
    assert (Case.objects.count(), case.filings.count()) == (1, 1)


def test_the_request_is_kept_as_a_pdf_of_zalacznik_3(trade, a):
    case = file(trade, a, errors=["volume"], explanation="<b>Zażółć</b> gęślą jaźń")
    text = pdf_text(case.filings.get().form)
    for fact in (
        "Wniosek o anulowanie błędnej transakcji",
        "Alfa Omyłka S.A.",
        "Anna Wnioskująca",
        "2027-01-12 12:00:00",
        "Wolumen 10 X Limit ceny 400,00 PLN Rodzaj zlecenia K – kupno",
        trade.number,
        "<b>Zażółć</b> gęślą jaźń",
    ):
        assert fact in text


@pytest.mark.parametrize("is_in_time", [True, False])
def test_a_faulty_request_is_corrected_only_within_its_time(trade, a, chair, clock, is_in_time):
    case = review.return_for_correction(file(trade, a), reason="Zły rodzaj błędu.", actor=chair)
    with refused("wrong_state"):
        review.accept(case, actor=chair)
    clock.shift(QUARTER_HOUR)
    if is_in_time:
        case = requests.correct_request(case, trades=[trade], errors=["volume"], actor=a)
        assert (case.state, case.errors, case.filed_at) == ("filed", ["volume"], START)
        assert accept(case).state == "accepted"
        return
    clock.shift(MILLISECOND)
    with refused("too_late"):
        requests.correct_request(case, trades=[trade], errors=["volume"], actor=a)
    tasks.follow_up_cases()
    assert "poprawny wniosek" in resolutions.draft_about(case).reasons


def test_a_request_filed_in_time_can_be_accepted_after_that_time(trade, clock):
    case = filed_case(trade)
    clock.shift(2 * QUARTER_HOUR)
    tasks.follow_up_cases()
    assert not Resolution.objects.about(case).exists()
    assert accept(case).answer_by == START + 3 * QUARTER_HOUR


def test_a_request_can_be_withdrawn_until_the_decision(trade, a, b, board):
    case = accepted_case(trade)
    with refused("forbidden"):
        requests.withdraw_request(case, actor=b)
    assert requests.withdraw_request(case, actor=a).state == "withdrawn"
    assert Notice.objects.filter(company=b.company, kind="cancellation.withdrawn").exists()
    assert "Wycofanie wniosku" in pdf_text(case.filings.last().form)
    with refused("wrong_state"):
        decisions.decide(case, cancel=False, reason="Późno.", actor=board)

    second = cancelled_case(trade)
    assert second != case
    with refused("wrong_state"):
        requests.withdraw_request(second, actor=a)


def test_a_fax_counts_from_its_receipt_and_is_kept_with_its_scan(trade, a, b, chair, clock):
    clock.shift(2 * QUARTER_HOUR)
    with refused("forbidden"):
        file(trade, a, paper=fax(a, START))
    with refused("not_supervising_broker"):
        file(trade, chair, paper=fax(b, START))
    for impossible in (START - MILLISECOND, START + 3 * QUARTER_HOUR):
        with refused("receipt_time"):
            file(trade, chair, paper=fax(a, impossible))

    case = file(trade, chair, paper=fax(a, START + QUARTER_HOUR))
    filing = case.filings.get()
    assert (case.state, case.filed_at) == ("filed", START + QUARTER_HOUR)
    assert (filing.channel, filing.signed_by, filing.recorded_by) == ("fax", a, chair)
    assert filing.scan == Document.objects.get(kind="cancellation.scan", company=a.company)


def test_the_telephone_log_takes_calls_with_those_in_the_case(trade, a, c, chair, clock):
    case = filed_case(trade)
    with refused("not_a_party"):
        review.log_call(case, company=c.company, subject="notice", actor=chair)
    with refused("call_time"):
        review.log_call(
            case, company=a.company, subject="request", at=START + MILLISECOND, actor=chair
        )
    with refused("forbidden"):
        review.log_call(case, company=a.company, subject="request", actor=a)
    call = review.log_call(case, company=a.company, subject="request", actor=chair)
    assert (call.at, call.logged_by) == (START, chair)


def test_a_late_request_cancels_nothing(any_trade, chair, board, clock):
    clock.shift(2 * QUARTER_HOUR)
    case = filed_case(any_trade)
    with refused("wrong_state"):
        review.accept(case, actor=chair)
    with refused("wrong_state"):
        decisions.decide(case, cancel=True, actor=board)
    if case.is_futures:
        assert review.dismiss(case, reason="Cena rynkowa.", actor=chair).state == "dismissed"
    with refused("wrong_state"):
        review.confirm_error(case, actor=chair)
    assert current(case).closed_at
    assert (state_of(any_trade), any_trade.excluded_from_settlement) == ("concluded", False)


def test_on_futures_a_confirmed_late_error_leaves_the_settlement_price(trade, a, chair, clock):
    clock.shift(2 * QUARTER_HOUR)
    case = filed_case(trade)
    with refused("forbidden"):
        review.confirm_error(case, actor=a)
    assert review.confirm_error(case, actor=chair).state == "excluded"
    assert (state_of(trade), trade.excluded_from_settlement) == ("concluded", True)


def test_postgres_refuses_to_change_a_closed_case_or_its_forms(trade):
    case = cancelled_case(trade)
    for change in (
        lambda: Case.objects.update(cancelled_value=1),
        lambda: case.filings.update(received_at=START - QUARTER_HOUR),
        lambda: case.parties.update(consent=False, reason="nie"),
        lambda: case.covered.all().delete(),
    ):
        with pytest.raises((InternalError, ProgrammingError)), transaction.atomic():
            change()


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("venue", "value", "granted"),
    [
        ("rif_futures", "2972000.00", "29720.00"),
        ("rif_futures", "10000000.50", "100000.00"),
        ("rif_futures", "123456.50", "1234.57"),
        ("otf", "2972000.00", "20000.00"),
        ("rif_allowances", "30000.00", "1000.00"),
    ],
)
def test_the_fee_for_a_cancellation_is_one_per_cent_within_its_bounds(venue, value, granted):
    fees = fees_for(venue, Decimal(value))
    assert (str(fees.request), str(fees.granted)) == ("10000.00", granted)
