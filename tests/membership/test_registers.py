from datetime import date, timedelta

import pytest

from core import selectors
from core.models import Notice
from core.roles import Role
from core.venues import Market, Venue
from membership.models import Judge
from membership.selectors import standing
from membership.services import court, inspections
from tests.helpers import make_company, make_user, refused, scan, warsaw
from tests.membership.factories import make_member
from tests.membership.standing_factories import INSTANT, elect, membership_on

pytestmark = pytest.mark.usefixtures("db", "clock")


def order(actor, venue=Venue.OTF, **changes):
    terms = {"subject": "Dostęp.", "place": "seat", "inspectors": "A. B."}
    terms["starts_on"] = date(2027, 1, 12)
    return inspections.order(membership_on(make_member(), venue), actor=actor, **terms | changes)


@pytest.fixture
def parties():
    return [make_user(company=make_member(Market.RTPE)) for _ in range(2)]


@pytest.fixture
def dispute(parties, officer):
    claimant, respondent = (party.company for party in parties)
    return court.register(
        venue=Venue.OTF, claimant=claimant, respondent=respondent, subject="Spór.", actor=officer
    )


def test_knf_learns_only_of_inspections_that_find_irregularities(officer):
    knf, clean, faulty = make_user(Role.KNF), order(officer), order(officer)
    for inspection, found in [(clean, False), (faulty, True)]:
        inspections.close(
            inspection, findings="Ustalenia.", has_irregularities=found, scan=scan(), actor=officer
        )
    assert list(standing.inspections(knf)) == [faulty]
    notice = Notice.objects.get(role=Role.KNF)
    assert notice.about == faulty
    files = [(file.kind, file.about) for file in selectors.documents(knf).order_by("kind")]
    assert files == [("inspection_report", faulty), ("notice", notice)]


def test_an_inspection_is_closed_no_earlier_than_its_first_day(clock, officer):
    inspection = order(officer, starts_on=date(2027, 1, 20))
    findings = {"findings": "Brak.", "has_irregularities": False, "actor": officer}
    clock.move_to(warsaw("2027-01-20 00:00") - INSTANT)
    with refused("not_started"):
        inspections.close(inspection, **findings)
    clock.shift(INSTANT)
    assert inspections.close(inspection, **findings).state == "closed"
    with refused("wrong_state"):
        inspections.call_off(inspection, reason="Nie.", actor=officer)


def test_the_2015_rules_know_no_remote_inspection(officer, finance):
    with refused("no_remote_inspection"):
        order(officer, Venue.RIF_FUTURES, place="remote")
    with refused("forbidden"):
        order(finance, place="remote")
    remote = order(officer, place="remote")
    assert inspections.call_off(remote, reason="Zbędna.", actor=officer).state == "called_off"


def test_the_court_has_ten_judges_at_most_for_five_years(clock, council, board):
    with refused("forbidden"):
        court.elect(full_name="Anna", office="judge", actor=board)
    president = court.elect(full_name="Anna", office="president", actor=council)
    with refused("office_taken"):
        court.elect(full_name="Jan", office="president", actor=council)
    with refused("already_a_judge"):
        court.elect(full_name="anna", office="judge", actor=council)
    elect(9)
    assert president.resolution.number == "RN/1/2027"

    clock.move_to(warsaw("2032-01-12 00:00") - INSTANT)
    with refused("court_full"):
        court.elect(full_name="Jan", office="judge", actor=council)
    clock.shift(INSTANT)
    assert not Judge.objects.in_office()


def test_each_party_names_one_of_three_different_judges(dispute, parties, officer):
    claimant, respondent = parties
    first, second, third, *_others = elect(5)
    with refused("court_incomplete"):
        court.name_judge(dispute, seat="claimant", judge=first, actor=claimant)
    elect(1)
    for seat, actor in [
        ("respondent", claimant),
        ("presiding", claimant),
        ("claimant", make_user()),
    ]:
        with refused("not_your_seat"):
            court.name_judge(dispute, seat=seat, judge=first, actor=actor)
    court.name_judge(dispute, seat="claimant", judge=first, actor=claimant)
    with refused("judge_sits_already"):
        court.name_judge(dispute, seat="respondent", judge=first, actor=respondent)
    court.name_judge(dispute, seat="respondent", judge=second, actor=respondent)
    award = {"outcome": "Oddalono.", "awarded_on": date(2027, 1, 12), "scan": scan()}
    with refused("wrong_state"):
        court.record_award(dispute, actor=officer, **award)

    assert (
        court.name_judge(dispute, seat="presiding", judge=third, actor=officer).state == "hearing"
    )
    assert court.record_award(dispute, actor=officer, **award).state == "awarded"
    readers = [claimant, respondent, officer, make_user()]
    assert [selectors.documents(r).filter(kind="award").count() for r in readers] == [1, 1, 1, 0]
    with refused("wrong_state"):
        court.discontinue(dispute, reason="Ugoda.", actor=officer)


def test_a_judge_who_leaves_office_must_be_replaced(clock, dispute, officer, council):
    judges = elect(7)
    for seat, judge in zip(court.SEATS, judges, strict=False):
        court.name_judge(dispute, seat=seat, judge=judge, actor=officer)
    court.dismiss(judges[0], reason="Rezygnacja.", actor=council)
    clock.shift(timedelta(days=1))
    award = {"outcome": "Zasądzono.", "awarded_on": date(2027, 1, 13), "scan": scan()}
    with refused("bench_incomplete"):
        court.record_award(dispute, actor=officer, **award)
    with refused("judge_not_in_office"):
        court.name_judge(dispute, seat="claimant", judge=judges[0], actor=officer)
    court.name_judge(dispute, seat="claimant", judge=judges[3], actor=officer)
    with refused("award_date"):
        court.record_award(dispute, actor=officer, **award | {"awarded_on": date(2027, 1, 14)})
    assert court.record_award(dispute, actor=officer, **award).claimant_judge == judges[3]


def test_a_dispute_is_between_two_present_or_former_members(clock, parties, officer):
    claimant, former = (party.company for party in parties)
    former.memberships.update(effective_until=warsaw("2027-01-12 08:00"))

    def register(respondent):
        return court.register(
            venue="otf", claimant=claimant, respondent=respondent, subject="Spór.", actor=officer
        )

    with refused("same_party"):
        register(claimant)
    with refused("never_a_member"):
        register(make_company())
    assert court.discontinue(register(former), reason="Ugoda.", actor=officer).number == "SG/1/2027"
