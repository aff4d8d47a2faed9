from datetime import timedelta
from decimal import Decimal

import pytest
from django.db.models import Q

from cancellations import tasks
from cancellations.rules import ANSWER_MINUTES
from cancellations.selectors import scope
from cancellations.selectors.assessment import assess
from cancellations.services import answers, decisions, review
from core.models import Email, FeedEvent, Notice, Resolution
from core.roles import Role
from core.services import resolutions, rulebook
from tests.brokers.factories import make_broker
from tests.cancellations.factories import (
    INSTRUMENTS,
    MILLISECOND,
    QUARTER_HOUR,
    accept,
    accepted_case,
    consent,
    current,
    decide,
    fax,
    filed_case,
    state_of,
)
from tests.helpers import START, SYSTEM, make_user, pdf_text, refused
from tests.trading.factories import done, give_cover, make_trade, open_instrument, place, send
from trading.services import exchange, orders


def unmet(case):
    return [condition.code for condition in assess(case).obstacles]


@pytest.mark.parametrize(
    ("wrong", "other", "consenting", "missing"),
    [
        (45, 5, "b", ["members"]),
        (45, 5, "bc", []),
        (40, 10, "bc", []),
        (39, 11, "bc", ["volume"]),
        (1, 49, "cd", ["other_side"]),
    ],
)
def test_futures_need_the_other_side_most_members_and_90_per_cent_of_the_volume(
    futures, a, b, c, d, wrong, other, consenting, missing
):
    trades = [
        make_trade(futures, volume=wrong, buyer=a, seller=b),
        make_trade(futures, volume=other, buyer=c, seller=d),
    ]
    brokers = {"b": b, "c": c, "d": d}
    case = consent(accepted_case(trades[0]), *(brokers[letter].company for letter in consenting))
    assert unmet(case) == missing
    if missing:
        with refused("consent_missing"):
            decide(case)
    else:
        decide(case)
    assert {state_of(trade) for trade in trades} == {"concluded" if missing else "cancelled"}


def test_a_futures_case_covers_the_trades_from_the_orders_entry_to_the_notice(futures, a, b, c, d):
    make_trade(futures, buyer=c, seller=d)
    order = place(a, futures, "buy", "399.00", 5)
    while_resting = make_trade(futures, buyer=c, seller=d)
    place(b, futures, "sell", "399.00", 5)
    wrong = order.purchases.get()
    make_trade(open_instrument("F_TGe24_M-04-27"), buyer=c, seller=d)
    case = filed_case(wrong)
    after_filing = make_trade(futures, buyer=c, seller=d)
    case = accept(case)
    make_trade(futures, buyer=c, seller=d)
    tasks.follow_up_cases()
    assert list(scope.trades_in(case)) == [while_resting, wrong, after_filing]
    assert {party.company for party in case.parties.all()} == {b.company, c.company, d.company}


def test_a_change_enters_the_order_anew_and_the_case_reaches_back_only_to_it(futures, a, b, c, d):
    order = place(a, futures, "buy", "395.00", 5)
    make_trade(futures, buyer=c, seller=d)
    place(b, futures, "sell", "405.00", 5)
    done(orders.change_order(order, price=Decimal("405.00"), actor=a))
    case = accepted_case(order.purchases.get())
    assert (case.trades.count(), case.entry.price) == (1, Decimal("405.00"))


def test_an_order_still_in_the_journal_at_the_notice_is_covered(
    trade, futures, b, c, d, chair, board
):
    case = filed_case(trade)
    send(c, futures, "buy", "400.00", 20)
    send(d, futures, "sell", "400.00", 20)
    case = review.accept(case, actor=chair)
    answers.answer(case, consent=True, actor=b)
    with refused("conditions_not_met"):
        decisions.decide(case, cancel=True, actor=board)
    case = current(case)
    assert (case.trades.count(), case.parties.count()) == (2, 3)
    assert unmet(case) == ["members", "volume"]


def test_a_single_price_in_the_case_needs_all_its_parties_and_becomes_void(futures, a, b, c, d):
    wrong = make_trade(futures, volume=45, buyer=a, seller=b)
    done(exchange.start_balancing(futures, actor=SYSTEM))
    place(c, futures, "buy", "401.00", 5)
    place(d, futures, "sell", "401.00", 5)
    done(exchange.uncross(futures, actor=SYSTEM))
    case = consent(accepted_case(wrong), b.company, c.company)
    assert unmet(case) == ["single_price"]
    case = decide(consent(case, d.company))
    assert any(
        "Unieważnia się kurs jednolity 401,00" in each for each in case.resolution.provisions
    )


def test_off_futures_only_the_named_trade_is_covered_and_its_other_side_asked(power, a, b, c, d):
    wrong = make_trade(power, buyer=a, seller=b)
    other = make_trade(power, volume=50, buyer=c, seller=d)
    case = decide(consent(accepted_case(wrong)))
    assert [party.company for party in case.parties.all()] == [b.company]
    assert (state_of(wrong), state_of(other)) == ("cancelled", "concluded")


def test_a_trade_with_oneself_needs_nobodys_consent(power, a):
    case = accepted_case(make_trade(power, buyer=a, seller=a))
    assert not case.parties.exists()
    assert decide(case).state == "cancelled"


def test_acceptance_tells_the_public_the_other_side_and_on_futures_knf(any_trade, b, chair, board):
    knf = make_user(Role.KNF)
    case = filed_case(any_trade, explanation="Omyłka pisarska.")
    assert not Notice.objects.about(case).filter(Q(is_public=True) | Q(company=b.company)).exists()
    with refused("forbidden"):
        review.accept(case, actor=board)
    review.accept(case, actor=chair)

    assert any_trade.instrument.code in Notice.objects.about(case).get(is_public=True).title
    email = Email.objects.get(to=b.email)
    for fact in (any_trade.number, "12:15:00", f"/cancellations/{case.pk}/answer/"):
        assert fact in email.body
    event = FeedEvent.objects.get(company=b.company, kind="cancellation.asked")
    assert (event.data["cancellation"], event.data["trades"]) == (case.pk, [any_trade.pk])
    told = Email.objects.filter(to=knf.email, body__contains="Omyłka pisarska.").exists()
    assert told == case.is_futures


@pytest.mark.parametrize("code", INSTRUMENTS)
def test_an_answer_is_in_time_at_15_00_000_and_late_at_15_00_001(a, b, c, clock, code):
    instrument = open_instrument(code)
    for broker in (a, b, c):
        give_cover(broker.company)
    for seller in (b, c):
        send(seller, instrument, "sell", "400.00")
    case = filed_case(*place(a, instrument, "buy", "400.00", 2).trades)
    clock.shift(timedelta(minutes=3))
    case = accept(case)
    clock.shift(QUARTER_HOUR)
    consent(case, b.company)
    clock.shift(MILLISECOND)
    with refused("too_late"):
        consent(case, c.company)
    with refused("consent_missing"):
        decide(case)


def test_a_case_is_judged_by_the_rules_in_force_when_it_was_filed(trade, board, clock):
    amendment = rulebook.draft_amendment(
        parameter=ANSWER_MINUTES.key,
        scope="rif_futures",
        value="5",
        first_day=START.date() + timedelta(days=15),
        actor=make_user(Role.BOARD),
    )
    resolutions.adopt(amendment, actor=board)
    case = filed_case(trade)
    clock.shift(timedelta(days=15))
    assert ANSWER_MINUTES.at("rif_futures") == 5
    case = accept(case)
    assert case.answer_by - case.accepted_at == QUARTER_HOUR


def test_only_a_partys_supervising_broker_answers_and_only_once(trade, a, b, c):
    case = accepted_case(trade)
    for outsider in (a, c):
        with refused("not_asked"):
            answers.answer(case, consent=True, actor=outsider)
    with refused("not_supervising_broker"):
        answers.answer(case, consent=True, actor=make_broker(b.company))
    for _double_click in range(2):
        answers.answer(case, consent=True, actor=b)
    with refused("already_answered"):
        answers.answer(case, consent=False, reason="Zmiana zdania.", actor=b)
    assert case.filings.filter(kind="answer").count() == 1


def test_a_refusal_needs_a_reason_and_obliges_the_board_to_refuse(trade, b, board):
    case = accepted_case(trade)
    with refused("reason_required"):
        answers.answer(case, consent=False, reason=" ", actor=b)
    answers.answer(case, consent=False, reason="Pozycja już zabezpieczona.", actor=b)
    text = pdf_text(case.filings.last().form)
    for fact in ("Nie wyrażam zgody", "Pozycja już zabezpieczona.", trade.number, "Borys Pytany"):
        assert fact in text
    with refused("consent_missing"):
        decide(case)
    draft = resolutions.draft_about(case)
    case = decisions.decide(case, cancel=False, actor=board)
    assert (case.state, case.resolution, state_of(trade)) == ("refused", draft, "concluded")


def test_after_silence_the_refusal_is_drafted_once_and_people_adopt_it(trade, board, clock):
    case = accepted_case(trade)
    clock.shift(QUARTER_HOUR)
    tasks.follow_up_cases()
    assert resolutions.draft_about(case) is None
    clock.shift(MILLISECOND)
    for _ in range(3):
        tasks.follow_up_cases()
    draft = Resolution.objects.about(case).get()
    assert (current(case).state, draft.legal_basis) == ("accepted", "RIF 2015 §49.4")
    resolutions.adopt(draft, actor=board)
    assert current(case).state == "refused"


def test_a_discarded_draft_does_not_open_the_way_to_a_cancellation(trade, board, clock):
    case = accepted_case(trade)
    clock.shift(2 * QUARTER_HOUR)
    tasks.follow_up_cases()
    resolutions.discard(resolutions.draft_about(case), reason="Inna treść.", actor=board)
    tasks.follow_up_cases()
    assert resolutions.draft_about(case) is None
    with refused("consent_missing"):
        decide(case)
    assert decide(case, cancel=False).state == "refused"


def test_a_fax_that_came_in_time_undoes_the_drafted_refusal(trade, b, chair, clock):
    case = accepted_case(trade)
    clock.shift(2 * QUARTER_HOUR)
    tasks.follow_up_cases()
    with refused("too_late"):
        answers.answer(case, consent=True, paper=fax(b), actor=chair)
    answers.answer(case, consent=True, paper=fax(b, START + QUARTER_HOUR), actor=chair)
    assert resolutions.draft_about(case) is None
    assert decide(case).state == "cancelled"


def test_the_board_extends_the_time_to_answer_only_while_it_runs(trade, b, chair, board, clock):
    case = accepted_case(trade)
    more = {"minutes": 10, "reason": "Awaria łącza."}
    with refused("forbidden"):
        answers.extend(case, **more, actor=chair)
    with refused("invalid_minutes"):
        answers.extend(case, minutes=0, reason="Awaria.", actor=board)
    clock.shift(QUARTER_HOUR)
    answers.extend(case, **more, actor=board)
    clock.shift(timedelta(minutes=10))
    assert case.parties.get().may_answer
    assert Email.objects.filter(to=b.email, subject__contains="12:25:00").exists()
    clock.shift(MILLISECOND)
    with refused("nobody_waits"):
        answers.extend(case, **more, actor=board)


def test_the_board_may_refuse_despite_consent_if_it_says_why(trade, chair, board):
    case = consent(accepted_case(trade))
    with refused("forbidden"):
        decisions.decide(case, cancel=False, reason="Nie.", actor=chair)
    with refused("reason_required"):
        decisions.decide(case, cancel=False, actor=board)
    assert decide(case, cancel=False).state == "refused"
    assert state_of(trade) == "concluded"


def test_nothing_is_cancelled_before_the_chairs_check(power, a):
    case = filed_case(make_trade(power, buyer=a, seller=a))
    with refused("conditions_not_met"):
        decide(case)


@pytest.mark.parametrize(
    ("code", "price", "is_obvious"),
    [
        ("BASE_M-03-27", "440.00", True),
        ("BASE_M-03-27", "360.00", True),
        ("BASE_M-03-27", "439.99", False),
        ("C_EUA-20", "460.00", False),
    ],
)
def test_on_the_otf_an_error_10_per_cent_off_needs_no_consent(a, b, code, price, is_obvious):
    instrument = open_instrument(code)
    done(exchange.set_dynamic_reference(instrument, Decimal(price), actor=SYSTEM))
    case = accepted_case(make_trade(instrument, price, buyer=a, seller=b))
    answers.answer(case, consent=False, reason="Cena nam odpowiada.", actor=b)
    if is_obvious:
        assert resolutions.draft_about(case) is None
        assert decide(case).resolution.legal_basis == "OTF §91.1b"
    else:
        with refused("consent_missing"):
            decide(case)
