"""A member that is suspended or revoked loses its orders, and gets no new one in."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connections, transaction

from core.roles import Role
from core.venues import Venue
from membership.selectors.standing import obligations
from membership.services import resignations, revocations, suspensions
from tests.helpers import START, at_once, make_user, refused, warsaw
from tests.membership.standing_factories import INSTANT, adopt, membership_on, suspend
from tests.trading.factories import done, make_trade, make_trader, open_instrument, place, send
from trading.matcher import drain
from trading.models import Order, Trade

pytestmark = pytest.mark.usefixtures("db", "clock")


def by_suspension(company):
    suspend(company, Venue.OTF)


def by_revocation(company):
    terms = {"ground": "flagrant_breach", "reasons": "Powody.", "ends_membership": False}
    membership = membership_on(company, Venue.OTF)
    adopt(revocations.propose(membership, actor=make_user(Role.OFFICER), **terms))


every_bar = pytest.mark.parametrize("bar", [by_suspension, by_revocation])


@pytest.fixture
def power():
    return open_instrument("BASE_M-03-27")


@pytest.fixture
def broker():
    return make_trader()


def live(broker):
    drain()
    return set(Order.objects.live().filter(company=broker.company))


@every_bar
def test_the_members_orders_go_and_no_later_one_gets_in(bar, power, broker):
    other = make_trader()
    place(broker, power, "buy", "399.00")
    elsewhere = place(broker, open_instrument(), "buy", "399.00")
    anothers = place(other, power, "buy", "398.00")

    bar(broker.company)
    assert (live(broker), live(other)) == ({elsewhere}, {anothers})
    with refused("not_admitted"):
        place(broker, power, "sell", "398.00")
    assert not Trade.objects.exists()


def test_a_suspension_in_one_series_leaves_the_others(power, broker):
    april = open_instrument("BASE_M-04-27")
    place(broker, power, "buy", "399.00")
    kept = place(broker, april, "buy", "399.00")
    suspend(broker.company, Venue.OTF, instruments=[power])
    with refused("not_admitted"):
        place(broker, power, "buy", "399.00")
    assert live(broker) == {kept}


def test_a_later_suspension_bites_at_its_instant_with_no_sweep(clock, power, broker):
    start = START + timedelta(minutes=30)
    suspend(broker.company, Venue.OTF, starts_at=start)
    clock.move_to(start - INSTANT)
    resting = place(broker, power, "buy", "400.00")
    assert live(broker) == {resting}

    clock.move_to(start)
    place(make_trader(), power, "sell", "400.00")
    assert (live(broker), Trade.objects.count()) == (set(), 0)


def test_orders_are_taken_again_when_the_clearing_houses_time_is_up(clock, broker, clearing):
    futures, until = open_instrument(), START + timedelta(minutes=30)
    place(broker, futures, "buy", "399.00")
    membership = membership_on(broker.company, Venue.RIF_FUTURES)
    suspensions.request(membership, until=until, reason="Depozyt.", actor=clearing)
    assert not live(broker)
    clock.move_to(until - INSTANT)
    with refused("not_admitted"):
        place(broker, futures, "buy", "399.00")
    clock.move_to(until)
    again = place(broker, futures, "buy", "399.00")
    assert live(broker) == {again}


@every_bar
def test_an_order_still_waiting_in_the_journal_does_not_trade(bar, power, broker):
    place(make_trader(), power, "sell", "400.00")
    waiting = send(broker, power, "buy", "400.00")
    bar(broker.company)
    with refused("not_admitted"):
        done(waiting)
    assert not Trade.objects.exists()


@every_bar
@pytest.mark.django_db(transaction=True)
def test_an_order_that_slips_in_before_the_decision_commits_is_removed(bar, power, broker):
    decided, slipped_in = threading.Event(), threading.Event()

    def decide():
        try:
            with transaction.atomic():
                bar(broker.company)
                decided.set()
                assert slipped_in.wait(30)
        finally:
            decided.set()
            connections.close_all()

    with ThreadPoolExecutor(1) as pool:
        deciding = pool.submit(decide)
        decided.wait(30)
        order = place(broker, power, "buy", "400.00")
        assert live(broker) == {order}
        slipped_in.set()
        deciding.result()

    place(make_trader(), power, "sell", "400.00")
    assert (live(broker), Trade.objects.count()) == (set(), 0)


@every_bar
@pytest.mark.django_db(transaction=True)
def test_no_order_survives_a_race_with_the_decision(bar, power, broker):
    place(broker, power, "buy", "399.00")

    def keep_ordering():
        for _ in range(500):
            place(broker, power, "buy", "399.00")

    first, second, _ = at_once(keep_ordering, keep_ordering, lambda: bar(broker.company))
    assert (first.code, second.code) == ("not_admitted", "not_admitted")
    assert not live(broker)


def test_open_positions_hold_a_resignation_until_delivery_ends(clock, power, broker, officer):
    membership, flat = membership_on(broker.company, Venue.OTF), make_trader()
    make_trade(power, volume=5, buyer=flat, seller=broker)
    make_trade(power, volume=5, seller=flat)
    assert "today's trades, which have yet to be cleared" in obligations(membership)

    clock.move_to(warsaw("2027-04-01 00:00") - INSTANT)
    position = "an open position of -5 in BASE_M-03-27 (own account)"
    assert position in obligations(membership)
    assert not any("position" in o for o in obligations(membership_on(flat.company, Venue.OTF)))
    with refused("obligations_outstanding"):
        resignation = resignations.file(membership, actor=make_user(company=broker.company))
        resignations.propose_end(resignation, actor=officer)
    clock.shift(INSTANT)
    assert position not in obligations(membership)
