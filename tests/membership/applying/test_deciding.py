from datetime import date, timedelta

import pytest

from core.calendar import end_of_day
from core.errors import Refusal
from core.models import Document, Notice, Resolution
from core.roles import Role
from core.services import appeals, resolutions
from core.venues import Market, Venue
from membership.dossier.checklist import checklist
from membership.models import Membership
from membership.selectors import may_trade, membership_of
from membership.services import decisions, drafts, filing, review
from membership.signals import application_filed
from membership.tasks.applications import remind_of_overdue_applications
from tests.helpers import START, at_once, make_user, pdf_text, refused, scan, warsaw
from tests.membership.applying.factories import Applicant, adopt, missing, reloaded

INSTANT = timedelta(microseconds=1)
RIF = [Venue.RIF_FUTURES, Venue.RIF_ALLOWANCES]


def test_a_number_takes_its_year_from_warsaw(applicant, clock):
    clock.move_to(warsaw("2028-01-01 00:30"))
    assert applicant.filed().number == "W/1/2028"


def test_an_application_is_complete_only_with_the_whole_checklist(applicant, officer, board):
    filed = applicant.filed()
    *most, last = checklist(filed)

    assert review.verify(filed, items=most, actor=officer).state == "filed"
    with refused("wrong_state"):
        decisions.propose_grant(filed, actor=officer)
    with refused("unknown_item"):
        review.verify(filed, items=["bribe"], actor=officer)
    with refused("forbidden"):
        review.verify(filed, items=[*most, last], actor=board)
    assert review.verify(filed, items=[*most, last], actor=officer).state == "complete"


def test_the_thirty_days_run_from_the_day_the_complete_application_came(applicant, officer, clock):
    heard = []

    def hear(application, **kwargs):
        heard.append(application.number)

    application_filed.connect(hear)
    filed = applicant.filed()
    assert filed.decide_by == end_of_day(date(2027, 2, 11))
    assert review.send_back(filed, reason="Brak odpisu.", actor=officer).decide_by is None

    clock.move_to(warsaw("2027-03-01 00:10"))
    filing.supplement(filed, answer="Załączam.", actor=applicant.user)
    clock.move_to(warsaw("2027-03-20 12:00"))
    complete = review.verify(filed, items=checklist(filed), actor=officer)

    assert complete.decide_by == end_of_day(date(2027, 3, 31))
    assert filed.requests.get().answer == "Załączam."
    assert heard == [filed.number]


def test_a_returned_application_is_checked_again_as_a_whole(applicant, officer):
    filed, user = applicant.filed(), applicant.user
    review.verify(filed, items=["signed_form"], actor=officer)
    assert review.send_back(filed, reason="Zły odpis.", actor=officer).verified == []
    drafts.remove(filed, item=filed.attachments.get(paper="register_extract"), actor=user)

    with refused("incomplete"):
        filing.supplement(filed, actor=user)
    with refused("nothing_asked"):
        filing.answer(filed, answer="Gotowe.", actor=user)
    drafts.attach(filed, paper="register_extract", file=scan(), actor=user)
    assert filing.supplement(filed, actor=user).state == "filed"


def test_a_question_does_not_stop_the_clock_and_may_follow_the_grant(applicant, officer):
    complete = applicant.complete()
    assert review.ask(complete, question="Skąd kapitał?", actor=officer).decide_by
    with refused("request_open"):
        review.ask(complete, question="A co jeszcze?", actor=officer)
    filing.answer(complete, answer="Z zysku.", file=scan(), actor=applicant.user)
    adopt(decisions.propose_grant(complete, actor=officer))

    review.ask(complete, question="Prosimy o sprawozdanie.", actor=officer)

    answers = [(each.answer, bool(each.document)) for each in complete.requests.all()]
    assert answers == [("Z zysku.", True), ("", False)]


def test_a_passed_deadline_is_reported_once_and_decides_nothing(applicant, officer, clock):
    complete = applicant.complete()
    told = []
    for moment in (complete.decide_by, complete.decide_by + INSTANT, complete.decide_by + INSTANT):
        clock.move_to(moment)
        remind_of_overdue_applications()
        told.append(Notice.objects.filter(kind="application.overdue", role=Role.BOARD).count())

    assert told == [0, 1, 1]
    adopt(decisions.propose_grant(complete, actor=officer))
    assert reloaded(complete).state == "granted"


def test_membership_begins_with_the_resolution_which_its_drafter_cannot_adopt(applicant, board):
    complete = applicant.complete()
    with refused("effective_on_adoption"):
        decisions.propose_grant(complete, effective_at=START + timedelta(days=1), actor=board)
    draft = decisions.propose_grant(complete, actor=board)
    with refused("own_draft"):
        resolutions.adopt(draft, actor=board)
    assert membership_of(applicant.company, complete.venue) is None

    resolution = adopt(draft)

    assert membership_of(applicant.company, complete.venue).effective_from == START
    assert (resolution.number, resolution.legal_basis) == ("1/2027", "RIF 2015 §25.3")
    assert reloaded(applicant.company).code
    assert not may_trade(applicant.company, Market.TGE24)


def test_low_equity_is_granted_only_with_a_reasoned_waiver(applicant, officer):
    complete = applicant.complete(Venue.OTF, equity=1, equity_waiver_grounds="Mały wytwórca.")
    with refused("equity_too_low"):
        decisions.propose_grant(complete, actor=officer)
    with refused("reasons_required"):
        decisions.propose_grant(complete, waive_equity=True, actor=officer)

    adopt(decisions.propose_grant(complete, waive_equity=True, reasons="Izba za.", actor=officer))

    assert Membership.objects.get().is_equity_waived


def test_admission_starts_on_the_day_of_the_first_session(applicant, clock):
    applicant.member_of(Venue.RIF_FUTURES).granted(first_session_on=date(2027, 2, 1))
    start = warsaw("2027-02-01 00:00")
    moments = (start - INSTANT, start)
    assert [may_trade(applicant.company, Market.TGE24, at=at) for at in moments] == [False, True]


def test_a_change_of_scope_replaces_the_old_one_at_its_moment(applicant):
    applicant.member_of(Venue.OTF).granted(Venue.OTF, [Market.RTPE, Market.RTPG])
    change = START + timedelta(days=5)

    granted = applicant.granted(Venue.OTF, [Market.RTPG, Market.RTPM], effective_at=change)

    def markets(at):
        return [market for market in Market if may_trade(applicant.company, market, at=at)]

    assert granted.kind == "scope"
    assert markets(change - INSTANT) == [Market.RTPE, Market.RTPG]
    assert markets(change) == [Market.RTPG, Market.RTPM]
    assert applicant.membership.admissions.filter(market=Market.RTPG).count() == 1
    assert "same_scope" in missing(drafts.start(venue=Venue.OTF, actor=applicant.user))


def test_a_later_change_of_scope_overrides_one_that_has_not_begun(applicant):
    applicant.member_of(Venue.OTF).granted(Venue.OTF, [Market.RTPE])
    applicant.granted(Venue.OTF, [Market.RTPG], effective_at=START + timedelta(days=9))
    applicant.granted(Venue.OTF, [Market.RTPE, Market.RTPM], effective_at=START + timedelta(days=2))

    for days in (2, 9):
        at = START + timedelta(days=days)
        held = [market for market in Market if may_trade(applicant.company, market, at=at)]
        assert held == [Market.RTPE, Market.RTPM]


def test_a_company_that_has_left_is_not_admitted(applicant, officer):
    draft = decisions.propose_grant(applicant.member_of(RIF[0]).complete(), actor=officer)
    Membership.objects.update(effective_until=START)
    with refused("not_a_member"):
        adopt(draft)


def test_withdrawing_discards_the_waiting_draft(applicant, officer):
    complete = applicant.complete()
    draft = decisions.propose_grant(complete, actor=officer)
    assert filing.withdraw(complete, actor=applicant.user).state == "withdrawn"
    with refused("wrong_state"):
        adopt(draft)


def test_a_refusal_gives_reasons_and_advice_on_appeal(applicant, officer):
    filed = applicant.filed(Venue.OTF)
    with refused("reasons_required"):
        decisions.propose_refusal(filed, reasons=" ", actor=officer)

    refusal = adopt(decisions.propose_refusal(filed, reasons="Zaległe podatki.", actor=officer))

    text = pdf_text(Document.objects.about(refusal).get())
    for words in ("odmowy przyznania statusu", "Zaległe podatki.", "w terminie 20 dni"):
        assert words in text
    with refused("wrong_state"):
        filing.withdraw(filed, actor=applicant.user)


@pytest.mark.parametrize("is_member", [False, True])
@pytest.mark.parametrize(
    ("venue", "last_day"),
    [(RIF[0], date(2027, 2, 15)), (RIF[1], date(2027, 2, 15)), (Venue.OTF, date(2027, 2, 3))],
)
def test_the_time_to_appeal_runs_from_delivery(
    applicant, officer, clock, venue, last_day, is_member
):
    refusal = (applicant.member_of(venue) if is_member else applicant).refused(venue).resolution
    clock.move_to(warsaw("2027-01-14 09:00"))  # Thirty days on is a Saturday.
    resolutions.record_delivery(refusal, actor=officer)

    clock.move_to(end_of_day(last_day) + INSTANT)
    with pytest.raises(Refusal):
        appeals.file(refusal, grounds="Za późno.", actor=applicant.user)
    clock.move_to(end_of_day(last_day))
    assert appeals.file(refusal, grounds="W porę.", actor=applicant.user).state == "filed"


def assert_barred_until(last_day, applicant, venue, clock):
    clock.move_to(end_of_day(last_day))
    draft = applicant.sign(applicant.draft(venue))
    with refused("barred"):
        filing.file(draft, actor=applicant.user)
    clock.shift(INSTANT)
    assert filing.file(draft, actor=applicant.user).state == "filed"


@pytest.mark.parametrize("is_member", [False, True])
@pytest.mark.parametrize("venue", RIF)
def test_on_the_rif_a_refusal_bars_a_new_application_for_three_months(
    applicant, clock, venue, is_member
):
    clock.move_to(warsaw("2027-01-31 00:30"))
    (applicant.member_of(venue) if is_member else applicant).refused(venue)
    assert_barred_until(date(2027, 4, 30), applicant, venue, clock)


def test_the_bar_runs_anew_from_a_dismissed_appeal_and_binds_one_venue(applicant, council, clock):
    appeal = appeals.file(applicant.refused().resolution, grounds="Błąd.", actor=applicant.user)
    clock.move_to(warsaw("2027-02-10 12:00"))
    appeals.decide(appeal, overturn=False, reasons="Odmowa słuszna.", actor=council)

    assert applicant.filed(RIF[1]).state == "filed"
    assert_barred_until(date(2027, 5, 10), applicant, RIF[0], clock)


def test_on_the_otf_a_new_application_shows_that_the_cause_is_removed(applicant):
    applicant.refused(Venue.OTF)
    draft = applicant.draft(Venue.OTF)
    assert "cause_removed" in missing(draft)

    drafts.update(draft, cause_removed="Podatki zapłacone.", actor=applicant.user)

    assert "cause_removed" in checklist(filing.file(applicant.sign(draft), actor=applicant.user))


def test_an_overturned_refusal_sends_the_application_back_to_the_board(
    applicant, council, officer, clock
):
    application = applicant.refused()
    appeal = appeals.file(application.resolution, grounds="Błąd.", actor=applicant.user)
    newer = applicant.draft()
    clock.move_to(warsaw("2027-03-01 12:00"))

    appeals.decide(appeal, overturn=True, reasons="Odmowa niesłuszna.", actor=council)

    reopened = reloaded(application)
    assert (reopened.state, reopened.decide_by) == ("filed", end_of_day(date(2027, 3, 31)))
    assert reloaded(newer).state == "withdrawn"
    review.verify(reopened, items=checklist(reopened), actor=officer)
    adopt(decisions.propose_grant(reopened, actor=officer))
    assert membership_of(applicant.company, reopened.venue)


def test_an_overturned_refusal_leaves_a_newer_filed_application_alone(applicant, council):
    first = applicant.refused(Venue.OTF)
    appeal = appeals.file(first.resolution, grounds="Błąd.", actor=applicant.user)
    second = applicant.filed(Venue.OTF, cause_removed="Już dobrze.")

    appeals.decide(appeal, overturn=True, reasons="Odmowa niesłuszna.", actor=council)

    assert (reloaded(first).state, reloaded(second).state) == ("refused", "filed")


@pytest.mark.django_db(transaction=True)
def test_of_two_adoptions_and_a_withdrawal_at_once_one_succeeds():
    applicant, boards = Applicant(), [make_user(Role.BOARD) for _ in range(2)]
    complete = applicant.complete()
    draft = decisions.propose_grant(complete, actor=make_user(Role.OFFICER))

    results = at_once(
        *(lambda actor=actor: resolutions.adopt(reloaded(draft), actor=actor) for actor in boards),
        lambda: filing.withdraw(complete, actor=applicant.user),
    )

    assert [each.code for each in results if isinstance(each, Refusal)] == ["wrong_state"] * 2
    outcome = (
        reloaded(complete).state,
        Resolution.objects.get().state,
        Membership.objects.count(),
        Document.objects.filter(kind="resolution").count(),
    )
    assert outcome in [("granted", "adopted", 1, 1), ("withdrawn", "discarded", 0, 0)]
