"""From the request to the announcement."""

from datetime import date, time
from decimal import Decimal
from functools import partial

import pytest

from core.models import Document, Notice, Resolution
from tests.helpers import at_once, make_company, make_user, pdf_text, refused, warsaw
from tests.instruments.factories import listed_instrument
from tests.trading.auctions.factories import DAY, INSTANT, amend, announced, requested
from trading import rules, tasks
from trading.services.auction_decisions import accept, refuse
from trading.services.auction_requests import change_limit, withdraw


@pytest.fixture
def power(db, clock):
    return listed_instrument("BASE_Y-28")


@pytest.mark.parametrize(
    ("day", "last_moment"),
    [(DAY, "2027-01-12 15:00"), (date(2027, 3, 31), "2027-03-24 15:00")],
    ids=["over a weekend", "over Easter and the change of the clocks"],
)
def test_a_member_asks_by_15_00_on_the_fourth_business_day(power, seller, clock, day, last_moment):
    clock.move_to(warsaw(last_moment))
    assert requested(seller, power, day=day).state == "requested"
    clock.shift(INSTANT)
    with refused("too_late"):
        requested(seller, power, day=day)


def test_the_clearing_house_asks_up_to_two_hours_before(power, seller, clearing, board, clock):
    terms = {"company": seller.company, "day": date(2027, 1, 13), "start": time(11)}
    clock.move_to(warsaw("2027-01-13 09:00"))
    auction, other = requested(clearing, power, **terms), requested(clearing, power, **terms)
    clock.shift(INSTANT)
    with refused("too_late"):
        requested(clearing, power, **terms)
    with refused("before_proposed"):
        accept(auction, opens=time(10, 59), actor=board)
    with refused("forbidden"):
        withdraw(auction, reason="Nie chcemy.", actor=seller)
    clock.move_to(warsaw("2027-01-13 11:00") - INSTANT)
    assert accept(auction, actor=board).opens_at == warsaw("2027-01-13 11:00")
    clock.shift(INSTANT)
    with refused("too_late"):
        accept(other, actor=board)
    assert Notice.objects.filter(kind="auction.requested", company=seller.company).exists()


def test_a_request_needs_an_admitted_member_a_quoted_otf_series_and_a_session(
    power, seller, clearing, chair
):
    ending = listed_instrument("BASE_M-02-27", last_trading_day=date(2027, 1, 15))
    for code, actor, series, terms in [
        ("not_on_otf", seller, listed_instrument(), {}),
        ("not_quoted", seller, ending, {}),
        ("no_session", seller, power, {"day": date(2027, 1, 23)}),
        ("invalid_day", seller, power, {"day": date.max}),
        ("invalid_price", seller, power, {"price": "0.00"}),
        ("invalid_volume", seller, power, {"volume": 0}),
        ("clearing_house_only", seller, power, {"start": time(11)}),
        ("not_admitted", make_user(), power, {}),
        ("not_a_broker", make_user(company=seller.company, is_representative=False), power, {}),
        ("forbidden", chair, power, {}),
        ("not_a_member", clearing, power, {"company": make_company(), "start": time(11)}),
        ("outside_session", clearing, power, {"company": seller.company, "start": time(14)}),
    ]:
        with refused(code):
            requested(actor, series, **terms)


def test_the_request_is_kept_as_a_written_form(power, seller):
    auction = requested(seller, power, price="412.50")
    text = pdf_text(Document.objects.about(auction).get(company=seller.company))
    for part in (seller.company.name, "18 stycznia 2027", "sprzedaż", "BASE_Y-28", "412,50"):
        assert part in text


def test_the_board_announces_by_the_second_business_day_before(power, seller, board, clock):
    in_time, late = requested(seller, power), requested(seller, power)
    clock.move_to(warsaw("2027-01-15 00:00") - INSTANT)
    tasks.follow_up_auctions()
    assert accept(in_time, actor=board).state == "announced"
    clock.shift(INSTANT)
    with refused("too_late"):
        accept(late, actor=board)
    tasks.follow_up_auctions()
    tasks.follow_up_auctions()
    late.refresh_from_db()
    assert late.state == "lapsed"
    assert Notice.objects.get(kind="auction.lapsed").company == seller.company
    notice = Notice.objects.get(kind="auction.announced", is_public=True)
    assert "sell of BASE_Y-28 on 2027-01-18" in notice.titles["en"]
    assert "Contracts: 30." in notice.bodies["en"]


def test_only_the_board_accepts_and_only_once(power, seller, board, chair):
    auction = requested(seller, power)
    with refused("forbidden"):
        accept(auction, actor=chair)
    accept(auction, actor=board)
    with refused("wrong_state"):
        accept(auction, actor=board)
    assert not Resolution.objects.about(auction).get().is_public


def test_a_volume_below_the_minimum_needs_the_boards_waiver(power, seller, board):
    assert accept(requested(seller, power, volume=25), actor=board).state == "announced"
    small = requested(seller, power, volume=24)
    with refused("below_minimum"):
        accept(small, actor=board)
    accept(small, waive_minimum=True, actor=board)
    assert "niższy od minimalnego (25)" in Resolution.objects.about(small).get().provisions[-1]


def test_a_refusal_has_a_ground_and_reasons_and_is_not_published(power, seller, board):
    auction = requested(seller, power)
    with refused("reason_required"):
        refuse(auction, ground="safety", reason=" ", actor=board)
    assert refuse(auction, ground="safety", reason="Za duży.", actor=board).state == "refused"
    assert Resolution.objects.about(auction).get().reasons.endswith("Za duży.")
    assert not Notice.objects.filter(is_public=True, kind__startswith="auction").exists()


def test_auctions_run_in_the_order_requested_however_they_are_accepted(power, seller, buyer, board):
    first, second, third = (requested(each, power) for each in (seller, buyer, seller))
    assert accept(second, actor=board).opens_at == warsaw("2027-01-18 10:30")
    with refused("out_of_order"):
        accept(first, opens=time(10, 1), actor=board)
    with refused("out_of_order"):
        accept(third, opens=time(10, 59), actor=board)
    with refused("outside_session"):
        accept(third, opens=time(13, 30), actor=board)
    assert accept(first, actor=board).closes_at == warsaw("2027-01-18 10:30")
    assert accept(third, actor=board).opens_at == warsaw("2027-01-18 11:00")


def test_the_offeror_withdraws_with_reasons_by_the_second_business_day(power, seller, buyer, clock):
    in_time, late = announced(seller, power), announced(seller, power)
    clock.move_to(warsaw("2027-01-15 00:00") - INSTANT)
    with refused("forbidden"):
        withdraw(in_time, reason="Cudza.", actor=buyer)
    with refused("reason_required"):
        withdraw(in_time, reason="", actor=seller)
    assert withdraw(in_time, reason="Awaria.", actor=seller).state == "withdrawn"
    clock.shift(INSTANT)
    with refused("too_late"):
        withdraw(late, reason="Awaria.", actor=seller)
    assert Notice.objects.get(kind="auction.withdrawn", is_public=True).bodies["pl"] == ""
    assert Notice.objects.get(kind="auction.withdrawn", role="board").bodies["pl"] == "Awaria."


def test_the_board_may_restrict_changes_of_the_limit(power, seller, clock):
    amend(rules.AUCTION_LIMIT_CHANGE, "5", date(2027, 1, 26))
    clock.move_to(warsaw("2027-01-26 09:00"))
    auction = announced(seller, power, day=date(2027, 2, 8))
    assert change_limit(auction, price=Decimal("420.00"), actor=seller).limit_price == 420
    with refused("limit_change"):
        change_limit(auction, price=Decimal("420.01"), actor=seller)


@pytest.mark.django_db(transaction=True)
def test_two_acceptances_at_once_cannot_take_the_same_time(power, seller, board):
    both = [
        partial(accept, requested(seller, power), opens=time(12), actor=board) for _ in range(2)
    ]
    outcomes = [getattr(each, "code", "accepted") for each in at_once(*both)]
    assert sorted(outcomes) == ["accepted", "out_of_order"]
