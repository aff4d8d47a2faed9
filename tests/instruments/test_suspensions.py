from contextlib import nullcontext
from datetime import date, timedelta

import pytest

from core.models import Notice, Resolution
from instruments import selectors, signals, tasks
from instruments.models import Instrument, Suspension
from instruments.services import suspensions
from tests.helpers import START, at_once, refused, warsaw
from tests.instruments.factories import listed_instrument, settled

pytestmark = pytest.mark.usefixtures("db", "clock")

TOMORROW = START + timedelta(days=1)


def suspend(series, actor, ground="conditions", until=None):
    return suspensions.suspend(series, ground=ground, reason="Powód", until=until, actor=actor)


def state_of(series):
    return Instrument.objects.get(pk=series.pk).state


def told(kind):
    return {notice.role or "public" for notice in Notice.objects.filter(kind=kind)}


def test_the_public_knf_and_the_clearing_house_hear_of_each_step(future, board, heard):
    steps = {
        name: heard(getattr(signals, f"instrument_{name}"))
        for name in ("suspended", "resumed", "removed")
    }
    suspension = suspend(future, board)
    assert (state_of(future), suspension.resolution.legal_basis) == ("suspended", "RIF 2015 §5.6")
    suspensions.resume(suspension, reason="Wyjaśniono", actor=board)
    assert state_of(future) == "listed"
    suspensions.remove(future, ground="regulator", reason="Żądanie KNF", actor=board)
    assert state_of(future) == "removed"
    for name, codes in steps.items():
        assert codes == [future.code]
        assert told(f"instrument.{name}") == {"public", "knf", "clearing"}
    assert Resolution.objects.filter(state="adopted", is_public=True).count() == 3


def test_the_chair_suspends_only_for_the_clearing_house_or_a_missing_index(future, chair, officer):
    with refused("forbidden"):
        suspend(future, officer, "no_index")
    with refused("board_only"):
        suspend(future, chair, "conditions")
    assert suspend(future, chair, "no_index").resolution is None
    assert state_of(future) == "suspended"


def test_the_chair_cannot_undo_the_board_or_remove_a_series(future, chair, board):
    with refused("forbidden"):
        suspensions.resume(suspend(future, board), reason="Już", actor=chair)
    with refused("forbidden"):
        suspensions.remove(future, ground="safety", reason="Już", actor=chair)


def test_a_suspension_at_knfs_demand_lasts_a_month_at_most(future, board):
    month = warsaw("2027-02-12 23:59:59")
    for until in (None, month + timedelta(seconds=1)):
        with refused("too_long"):
            suspend(future, board, "regulator", until)
    assert suspend(future, board, "regulator", month).until == month


def test_a_suspension_for_safety_names_its_expected_end(future, board):
    with refused("end_required"):
        suspend(future, board, "safety")
    with refused("past_time"):
        suspend(future, board, "safety", START - timedelta(seconds=1))


@pytest.mark.parametrize(
    ("code", "ground"),
    [("F_TGe24_M-03-27", "start_held_by_regulator"), ("BASE_Y-28", "start_held")],
)
def test_the_start_of_trading_is_held_for_ten_days_at_most(code, ground, board):
    series = listed_instrument(code, first_trading_day=date(2027, 2, 1))
    with refused("too_long"):
        suspend(series, board, ground, warsaw("2027-02-11 00:00:01"))
    suspend(series, board, ground, warsaw("2027-02-10 23:59:59"))
    assert not Instrument.objects.tradable_on(date(2027, 2, 1)).exists()


def test_a_ground_must_exist_in_the_venues_rulebook_and_be_true(future, board):
    with refused("ground_not_allowed"):
        suspend(listed_instrument("BASE_Y-28"), board, "clearing_house")
    with refused("already_started"):
        suspend(future, board, "start_held")


def test_trading_resumes_only_on_the_clearing_houses_word(future, chair, clearing, auditor):
    with refused("end_not_allowed"):
        suspend(future, chair, "clearing_house", TOMORROW)
    suspension = suspend(future, chair, "clearing_house")
    with refused("not_released"):
        suspensions.resume(suspension, reason="Już", actor=chair)
    with refused("forbidden"):
        suspensions.release(suspension, reason="Już", actor=auditor)
    suspensions.release(suspension, reason="Depozyty wpłynęły", actor=clearing)
    assert state_of(future) == "suspended"
    suspensions.resume(suspension, reason="Już", actor=chair)
    assert state_of(future) == "listed"


def test_a_series_trades_again_when_its_last_suspension_ends(future, board):
    first, second = suspend(future, board), suspend(future, board, "no_index")
    with refused("already_suspended"):
        suspend(future, board)
    suspensions.resume(first, reason="Już", actor=board)
    assert state_of(future) == "suspended"
    with refused("already_ended"):
        suspensions.resume(first, reason="Już", actor=board)
    suspensions.resume(second, reason="Już", actor=board)
    assert state_of(future) == "listed"


def test_a_timed_suspension_ends_once_and_not_early(future, board, clock, heard):
    resumed = heard(signals.instrument_resumed)
    suspend(future, board, "safety", TOMORROW)
    clock.move_to(TOMORROW)
    tasks.end_due_suspensions()
    assert not resumed
    clock.shift(1)
    tasks.end_due_suspensions()
    tasks.end_due_suspensions()
    assert (state_of(future), len(resumed)) == ("listed", 1)


def test_a_removed_series_never_comes_back(future, board, clock):
    suspend(future, board, "safety", TOMORROW)
    suspensions.remove(future, ground="safety", reason="Powód", actor=board)
    clock.shift(timedelta(days=2))
    tasks.end_due_suspensions()
    assert state_of(future) == "removed"
    with refused("wrong_state"):
        suspend(future, board)


def test_only_a_series_quoted_for_three_months_with_no_trade_is_idle(board):
    since = date(2026, 10, 12)
    idle = listed_instrument("BASE_Y-28", first_trading_day=date(2026, 1, 2))
    traded = listed_instrument("BASE_Y-29", first_trading_day=date(2026, 1, 2))
    young = listed_instrument("BASE_Y-30", first_trading_day=since + timedelta(days=1))
    settled(idle, since - timedelta(days=3), "400")
    settled(idle, since, None)
    settled(traded, since, "400")
    assert list(selectors.idle_instruments()) == [idle]
    for series in (traded, young):
        with refused("not_idle"):
            suspensions.remove(series, ground="no_trades", reason="Brak obrotu", actor=board)
    removed = suspensions.remove(idle, ground="no_trades", reason="Brak obrotu", actor=board)
    assert removed.removal_ground == "no_trades"


@pytest.mark.django_db(transaction=True)
def test_two_people_suspending_at_once_give_one_resolution(future, board):
    outcomes = at_once(*[lambda: suspend(future, board)] * 2)
    assert sorted(getattr(each, "code", "done") for each in outcomes) == [
        "already_suspended",
        "done",
    ]
    assert Suspension.objects.count() == Resolution.objects.count() == 1


@pytest.mark.parametrize(
    ("code", "ground", "suspended_under", "removed_under"),
    [
        ("F_TGe24_Y-00-28", "start_held", "RIF 2015 §5.5", None),
        ("C_EUA-20", "start_held_by_regulator", "RIF 2021 §4.4", None),
        ("C_EUA-20", "safety", "RIF 2021 §5.2a", "RIF 2021 §5.2a"),
        ("C_EUA-20", "conditions", "RIF 2021 §5.4", None),
        ("BASE_Y-28", "regulator", "OTF §9.2", "OTF §9.2"),
        ("BASE_Y-28", "conditions", "OTF §9.3", "OTF §9.3"),
        ("BASE_Y-28", "safety", "OTF §50.7", "OTF §50.8b"),
    ],
)
def test_each_venue_cites_its_own_paragraph(code, ground, suspended_under, removed_under, board):
    series = listed_instrument(code, first_trading_day=date(2027, 2, 1))
    assert suspend(series, board, ground, TOMORROW).resolution.legal_basis == suspended_under
    with nullcontext() if removed_under else refused("ground_not_allowed"):
        suspensions.remove(series, ground=ground, reason="Powód", actor=board)
        assert Resolution.objects.about(series).get().legal_basis == removed_under
