from datetime import date, timedelta

import pytest

from core.calendar import end_of_day
from core.models import AuditEntry, Document, Notice
from core.services import appeals, resolutions
from core.venues import Market, Venue
from membership.models import Ground, RemedyCall, Suspension
from membership.selectors import may_trade
from membership.services import remedy_calls, suspension_ends, suspensions
from membership.tasks.standing import expire_calls, follow_suspensions
from tests.helpers import START, at_once, make_user, pdf_text, refused, scan, warsaw
from tests.instruments.factories import listed_instrument
from tests.membership.factories import make_member
from tests.membership.standing_factories import INSTANT, adopt, membership_on, serve, suspend

pytestmark = pytest.mark.usefixtures("db", "clock")
TERMS = {"reasons": "Brak zapłaty.", "last_day": date(2027, 2, 26)}
# Fourteen days from Tuesday 12 January.
REMEDY_BY = end_of_day(date(2027, 1, 26))


def propose_call(company, actor, **changes):
    usual = {"ground": Ground.ARREARS, "reasons": "Zaległość.", "demand": "zapłaciła."}
    return remedy_calls.propose(membership_on(company, Venue.OTF), actor=actor, **usual | changes)


@pytest.fixture
def call(company, officer):
    return serve(adopt(propose_call(company, officer)))


def state_of(case):
    case.refresh_from_db()
    return case.state


def test_a_call_gives_fourteen_days_unless_trading_is_threatened(company, officer, chair):
    with refused("forbidden"):
        propose_call(company, chair)
    with refused("remedy_period") as caught:
        propose_call(company, officer, days=13)
    assert caught.value.rule == "OTF §46.3"
    assert propose_call(company, officer, days=14).days == 14
    assert propose_call(company, officer, days=1, ground=Ground.THREAT).days == 1


def test_a_calls_time_runs_from_delivery_to_a_business_day(clock, company, officer):
    call = adopt(propose_call(company, officer))
    clock.move_to(warsaw("2027-02-06 10:00"))
    with refused("call_not_overdue"):
        suspensions.propose_after_call(call, actor=officer, **TERMS)
    assert serve(call).remedy_by == end_of_day(date(2027, 2, 22))


def test_a_suspension_follows_a_call_only_once_its_time_is_up(clock, call, company, officer):
    clock.move_to(REMEDY_BY)
    expire_calls()
    assert state_of(call) == "running"
    with refused("call_not_overdue"):
        suspensions.propose_after_call(call, actor=officer, **TERMS)

    clock.shift(INSTANT)
    suspension = suspensions.propose_after_call(call, actor=officer, **TERMS)
    with refused("draft_exists"):
        suspensions.propose_after_call(call, actor=officer, **TERMS)
    expire_calls()
    expire_calls()
    assert (state_of(call), may_trade(company, Market.RTPE)) == ("expired", True)
    assert Notice.objects.filter(kind="remedy_call.expired", company=company).count() == 1

    adopt(suspension)
    assert (state_of(call), may_trade(company, Market.RTPE)) == ("enforced", False)
    assert may_trade(company, Market.TGE24)
    text = pdf_text(Document.objects.about(suspension.resolution).get())
    assert "§ 46 ust. 1 lit. a i § 46 ust. 4" in text
    assert "do końca dnia 26 lutego 2027 r." in text
    assert "w terminie 3 dni" in text


def test_a_late_remedy_stops_the_waiting_suspension(clock, call, member, officer, board):
    clock.move_to(REMEDY_BY + INSTANT)
    suspension = suspensions.propose_after_call(call, actor=officer, **TERMS)
    with refused("forbidden"):
        remedy_calls.answer(call, text="Zapłacono.", actor=make_user())
    remedy_calls.answer(call, text="Zapłacono.", scan=scan(), actor=member)
    assert remedy_calls.confirm(call, reason="Wpłata.", actor=officer).state == "remedied"
    with refused("call_not_overdue"):
        adopt(suspension)
    resolutions.discard(resolutions.draft_about(suspension), reason="Zbędna.", actor=board)
    assert state_of(suspension) == "discarded"


def test_an_answer_counts_as_the_calls_delivery(company, member, officer):
    call = remedy_calls.answer(adopt(propose_call(company, officer)), text="Już.", actor=member)
    assert (call.state, call.remedy_by) == (RemedyCall.State.RUNNING, REMEDY_BY)


@pytest.mark.parametrize(
    ("venue", "latest"),
    [
        (Venue.RIF_FUTURES, date(2027, 4, 12)),
        (Venue.RIF_ALLOWANCES, date(2027, 4, 12)),
        (Venue.OTF, date(2027, 7, 12)),
    ],
)
def test_a_suspension_lasts_three_months_at_most_and_six_on_the_otf(company, venue, latest):
    for last_day in (latest + timedelta(days=1), date(2027, 1, 11)):
        with refused("suspension_period"):
            suspend(company, venue, last_day=last_day)
    assert suspend(company, venue, last_day=latest).state == "imposed"


def test_a_suspension_starts_and_ends_by_the_clock_with_no_sweep(clock, company):
    start, end = warsaw("2027-03-26 09:30"), warsaw("2027-03-30 00:00")
    suspension = suspend(company, Venue.OTF, starts_at=start, last_day=date(2027, 3, 29))
    moments = [start - INSTANT, start, end - INSTANT, end]
    assert [may_trade(company, Market.RTPG, at=at) for at in moments] == [True, False, False, True]

    states = []
    for moment in [*moments, end]:
        clock.move_to(moment)
        follow_suspensions()
        states.append(state_of(suspension))
    assert states == ["imposed", "imposed", "imposed", "ended", "ended"]
    assert AuditEntry.objects.get(action="suspension.end").actor == "system (standing deadlines)"


def test_a_suspension_can_cover_one_market_or_one_series(company, django_assert_num_queries):
    barred, free = (listed_instrument(code, "400.00") for code in ("BASE_M-03-27", "BASE_M-04-27"))
    with refused("other_venue"):
        suspend(company, Venue.RIF_FUTURES, instruments=[barred])
    with refused("other_venue"):
        suspend(company, Venue.OTF, markets=[Market.EUA])
    suspend(company, Venue.OTF, markets=[Market.RTPG], instruments=[barred])

    assert [may_trade(company, m) for m in Venue.OTF.markets] == [True, False, True]
    assert may_trade(company, Market.RTPE, instrument=free)
    assert may_trade(make_member(), Market.RTPE, instrument=barred)
    with django_assert_num_queries(1):
        assert not may_trade(company, Market.RTPE, instrument=barred)


def test_only_the_board_suspends_at_once_and_with_reasons(company, officer):
    membership = membership_on(company)
    with refused("forbidden"):
        suspensions.suspend_at_once(membership, ground=Ground.THREAT, actor=officer, **TERMS)
    with refused("reasons_required"):
        suspend(company, reasons=" ")
    assert not Suspension.objects.exists()


def test_a_disciplinary_suspension_is_unknown_to_the_2015_rules(company, officer):
    def propose(venue, procedure="disciplinary"):
        return suspensions.propose(
            membership_on(company, venue),
            procedure=procedure,
            ground="breach",
            actor=officer,
            **TERMS,
        )

    with refused("procedure_not_allowed"):
        propose(Venue.RIF_FUTURES)
    with refused("procedure_not_allowed"):
        propose(Venue.OTF, "after_call")
    assert adopt(propose(Venue.OTF)).resolution.legal_basis == "OTF §98.2c"
    assert adopt(propose(Venue.RIF_ALLOWANCES)).resolution.appeal_days == 3
    assert [may_trade(company, m) for m in ("tge24", "eua", "rtpe")] == [True, False, False]


def test_a_draft_whose_dates_have_passed_cannot_be_adopted(clock, company, officer):
    waiting = suspensions.propose(
        membership_on(company), procedure="urgent", ground="threat", actor=officer, **TERMS
    )
    clock.move_to(warsaw("2027-02-27 00:00"))
    with refused("draft_outdated"):
        adopt(waiting)


def test_an_appeal_takes_three_days_stays_nothing_and_frees_from_the_next_day(
    clock, company, member, council
):
    suspension = serve(suspend(company, Venue.OTF))
    clock.move_to(warsaw("2027-01-16 00:00"))
    with refused("appeal_late"):
        appeals.file(suspension.resolution, grounds="Nie.", actor=member)
    clock.shift(-INSTANT)
    appeal = appeals.file(suspension.resolution, grounds="Nie.", actor=member)
    assert appeal.decide_by == end_of_day(date(2027, 1, 29))
    assert not may_trade(company, Market.RTPE)

    clock.move_to(warsaw("2027-01-18 09:00"))
    appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)
    back = warsaw("2027-01-19 00:00")
    assert [may_trade(company, "rtpe", at=at) for at in (back - INSTANT, back)] == [False, True]
    assert state_of(suspension) == "overturned"


def test_a_suspension_overturned_before_its_start_never_starts(company, member, council):
    start = START + timedelta(hours=2)
    suspension = suspend(company, Venue.OTF, starts_at=start)
    appeal = appeals.file(suspension.resolution, grounds="Nie.", actor=member)
    appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)
    assert may_trade(company, Market.RTPE, at=start)


def test_lifting_one_of_two_suspensions_leaves_the_other(clock, company, officer):
    first, _other = suspend(company, Venue.OTF), suspend(company, Venue.OTF, markets=["rtpg"])
    clock.shift(timedelta(days=1))
    suspension_ends.propose_lifting(first, reason="Przyczyny ustały.", actor=officer)
    assert not may_trade(company, Market.RTPE)
    assert adopt(first).state == "lifted"
    assert [may_trade(company, market) for market in ("rtpe", "rtpg")] == [True, False]
    assert not may_trade(company, Market.RTPE, at=START)


def test_on_rif_the_clearing_houses_request_binds_at_once(
    clock, company, member, clearing, officer
):
    membership, until = membership_on(company, Venue.RIF_FUTURES), START + timedelta(hours=1)
    with refused("forbidden"):
        suspensions.request(membership, until=until, reason="Depozyt.", actor=officer)
    with refused("date_out_of_range"):
        suspensions.request(membership, until=START, reason="Depozyt.", actor=clearing)
    suspension = suspensions.request(membership, until=until, reason="Depozyt.", actor=clearing)
    moments = (START, until - INSTANT, until)
    assert [may_trade(company, "tge24", at=at) for at in moments] == [False, False, True]
    with refused("clearing_request"):
        suspension_ends.propose_lifting(suspension, reason="Dość.", actor=officer)

    clock.move_to(until)
    with refused("suspension_over"):
        suspension_ends.withdraw_request(suspension, reason="Wpłata.", actor=clearing)
    clock.shift(-INSTANT)
    suspension_ends.withdraw_request(suspension, reason="Wpłata.", actor=clearing)
    assert may_trade(company, Market.TGE24)


def test_on_the_otf_the_board_decides_the_clearing_houses_request(company, member, clearing, board):
    def request():
        terms = {"until": START + timedelta(days=2), "reason": "Depozyt.", "actor": clearing}
        return suspensions.request(membership_on(company, Venue.OTF), **terms)

    declined, withdrawn, granted = request(), request(), request()
    resolutions.discard(resolutions.draft_about(declined), reason="Nie.", actor=board)
    suspension_ends.withdraw_request(withdrawn, reason="Wpłata.", actor=clearing)
    assert [state_of(declined), state_of(withdrawn)] == ["discarded", "discarded"]
    assert Notice.objects.filter(kind="suspension.declined", role="clearing").count() == 1
    assert may_trade(company, Market.RTPE)

    adopt(granted)
    assert not may_trade(company, Market.RTPE)
    with refused("not_appealable"):
        appeals.file(granted.resolution, grounds="Nie.", actor=member)
    with refused("not_requested"):
        suspension_ends.withdraw_request(suspend(company), reason="Nie.", actor=clearing)


@pytest.mark.django_db(transaction=True)
def test_a_remedy_and_a_suspension_at_once_do_not_both_hold(clock, call, company, officer, board):
    clock.move_to(REMEDY_BY + INSTANT)
    draft = resolutions.draft_about(suspensions.propose_after_call(call, actor=officer, **TERMS))
    at_once(
        lambda: resolutions.adopt(draft, actor=board),
        lambda: remedy_calls.confirm(call, reason="Wpłata.", actor=officer),
    )
    assert (state_of(call), may_trade(company, "rtpe")) in [("remedied", True), ("enforced", False)]
