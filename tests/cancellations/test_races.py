import threading
from functools import partial

import pytest

from cancellations import tasks
from cancellations.models import Case
from cancellations.services import answers, course, decisions, requests
from core.errors import Refusal
from core.models import Document, Resolution
from core.roles import Role
from core.services import resolutions
from tests.cancellations.factories import (
    MILLISECOND,
    QUARTER_HOUR,
    accepted_case,
    consent,
    current,
    state_of,
)
from tests.helpers import at_once, make_user

pytestmark = pytest.mark.django_db(transaction=True)


def refusals(results):
    return [result.code for result in results if isinstance(result, Refusal)]


def double_click(trade, broker):
    fields = {"order": trade.buy_order, "trades": [trade], "errors": ["price"], "actor": broker}
    return at_once(*[partial(requests.file_request, **fields)] * 2)


def test_a_double_click_files_once(trade, a):
    first, second = double_click(trade, a)
    assert first == second == Case.objects.get()
    assert Document.objects.filter(kind="cancellation.request").count() == 1


def test_without_the_lock_a_double_click_would_file_twice(trade, a, monkeypatch):
    both_have_looked, new_number = threading.Barrier(2), course.new_number
    monkeypatch.setattr(course, "take_turn", lambda market: None)
    monkeypatch.setattr(course, "new_number", lambda: (both_have_looked.wait(30), new_number())[1])
    double_click(trade, a)
    assert Case.objects.count() == 2


def test_an_answer_sent_in_time_counts_though_the_sweep_gets_to_the_case_first(
    trade, b, clock, monkeypatch
):
    case, lock = accepted_case(trade), answers.lock
    clock.shift(QUARTER_HOUR)

    def lock_after_the_deadline(record):
        clock.shift(MILLISECOND)
        at_once(tasks.follow_up_cases)
        assert resolutions.draft_about(record)
        return lock(record)

    monkeypatch.setattr(answers, "lock", lock_after_the_deadline)
    answers.answer(case, consent=True, actor=b)
    assert Resolution.objects.about(case).get().state == "discarded"
    assert decisions.decide(case, cancel=True, actor=make_user(Role.BOARD)).state == "granted"


def test_a_withdrawal_racing_the_decision_leaves_one_outcome(trade, a, board):
    case = consent(accepted_case(trade))
    results = at_once(
        partial(requests.withdraw_request, case, actor=a),
        partial(decisions.decide, case, cancel=True, actor=board),
    )
    assert refusals(results) == ["wrong_state"]
    outcome = (current(case).state, state_of(trade), Resolution.objects.about(case).count())
    assert outcome in [("withdrawn", "concluded", 0), ("cancelled", "cancelled", 1)]


def test_two_people_deciding_at_once_make_one_decision_and_one_set_of_copies(trade, board):
    case, colleague = consent(accepted_case(trade)), make_user(Role.BOARD)
    results = at_once(
        partial(decisions.decide, case, cancel=True, actor=board),
        partial(decisions.decide, case, cancel=False, reason="Nie.", actor=colleague),
    )
    assert refusals(results) == ["wrong_state"]
    assert Document.objects.about(Resolution.objects.about(case).get()).count() == 4


def test_two_cases_decided_at_once_cancel_their_trade_once(trade, board):
    both = [consent(accepted_case(trade, side=side)) for side in ("buy", "sell")]
    results = at_once(*(partial(decisions.decide, case, cancel=True, actor=board) for case in both))
    assert refusals(results) == ["conditions_not_met"]
    assert sorted(current(case).state for case in both) == ["cancelled", "moot"]
