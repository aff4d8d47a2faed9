from datetime import date, timedelta

import pytest
from django.utils import timezone

from core.calendar import end_of_day
from core.models import Notice
from core.services import appeals, resolutions
from core.venues import Market, Venue
from membership import signals
from membership.models import Admission
from membership.selectors import may_trade, membership_of
from membership.services import resignations, revocations, suspension_ends
from membership.tasks.standing import complete_resignations, follow_admissions, follow_revocations
from tests.helpers import START, make_user, refused, scan, warsaw
from tests.membership.factories import make_membership
from tests.membership.standing_factories import (
    INSTANT,
    adopt,
    make_fine,
    membership_on,
    serve,
    suspend,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def revoke(otf, officer):
    def propose(membership=otf, **terms):
        usual = {"ground": "flagrant_breach", "reasons": "Powody.", "ends_membership": False}
        return revocations.propose(membership, actor=officer, **usual | terms)

    return propose


@pytest.fixture
def signalled():
    moments = []

    def note(**kwargs):
        moments.append(timezone.now())

    signals.standing_changed.connect(note)
    yield moments
    signals.standing_changed.disconnect(note)


@pytest.fixture
def debts():
    owed = []

    def answer(**kwargs):
        return owed

    signals.asking_obligations.connect(answer)
    yield owed
    signals.asking_obligations.disconnect(answer)


def test_revoking_an_admission_leaves_the_membership_and_other_markets(company, revoke):
    adopt(revoke(markets=[Market.RTPG]))
    assert [may_trade(company, market) for market in Market] == [True, True, True, False, True]
    assert membership_of(company, Venue.OTF)
    with refused("not_admitted"):
        revoke(markets=[Market.RTPG])


def test_a_revocation_with_a_later_date_holds_from_that_instant(clock, company, revoke, signalled):
    start = warsaw("2027-01-20 09:00")
    adopt(revoke(ends_membership=True, starts_at=start))
    with refused("membership_ending"):
        revoke(ends_membership=True)
    seen = []
    for moment in (start - INSTANT, start, start + INSTANT):
        clock.move_to(moment)
        seen.append((may_trade(company, "rtpe"), bool(membership_of(company, Venue.OTF))))
        follow_revocations()
    assert seen == [(True, True), (False, False), (False, False)]
    assert signalled == [START, start]
    with refused("membership_ended"):
        revoke()


def test_each_venue_has_its_own_grounds(company, revoke):
    futures, allowances = (membership_on(company, venue) for venue in list(Venue)[:2])
    for membership, ground in [(futures, "disciplinary"), (allowances, "sanctions")]:
        with refused("ground_unknown"):
            revoke(membership, ground=ground, ends_membership=True)
    with refused("membership_only"):
        revoke(ground="sanctions")
    with refused("markets_with_membership"):
        revoke(ends_membership=True, markets=["rtpe"])
    assert adopt(revoke(ground="sanctions", ends_membership=True)).state == "imposed"
    assert adopt(revoke(allowances, ground="disciplinary", ends_membership=True)).state == "imposed"


def test_a_membership_with_no_admission_can_be_revoked(company, revoke):
    with refused("still_admitted"):
        revoke(ground="not_admitted", ends_membership=True)
    adopt(revoke())
    adopt(revoke(ground="not_admitted", ends_membership=True))
    assert membership_of(company, Venue.OTF) is None


def test_unremoved_causes_are_a_ground_only_after_their_deadline(clock, company, revoke, officer):
    suspension = suspend(company, Venue.OTF, remedy_on=date(2027, 1, 16))
    # The 16th is a Saturday.
    clock.move_to(end_of_day(date(2027, 1, 18)))
    with refused("no_unremedied_suspension"):
        revoke(ground="not_remedied")
    clock.shift(INSTANT)
    waiting = revoke(ground="not_remedied")

    suspension_ends.confirm_remedy(suspension, reason="Usunięto.", actor=officer)
    with refused("no_unremedied_suspension"):
        adopt(waiting)
    with refused("nothing_to_remedy"):
        suspension_ends.confirm_remedy(suspension, reason="Usunięto.", actor=officer)


def test_an_overturned_revocation_restores_trading_from_the_next_day(
    clock, company, member, council, revoke
):
    revocation = serve(adopt(revoke(ends_membership=True)))
    clock.move_to(warsaw("2027-01-27 00:00"))
    with refused("appeal_late"):
        appeals.file(revocation.resolution, grounds="Nie.", actor=member)
    clock.shift(-INSTANT)
    appeal = appeals.file(revocation.resolution, grounds="Nie.", actor=member)
    assert appeal.decide_by == end_of_day(date(2027, 3, 26))
    assert membership_of(company, Venue.OTF) is None

    clock.move_to(warsaw("2027-02-10 15:00"))
    appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)
    back = warsaw("2027-02-11 00:00")
    moments = [START - INSTANT, START, back - INSTANT, back]
    assert [may_trade(company, "rtpm", at=at) for at in moments] == [True, False, False, True]
    assert membership_of(company, Venue.OTF) == revocation.membership


def test_a_revocation_overturned_before_its_date_never_bites(company, member, council, revoke):
    start = START + timedelta(hours=1)
    revocation = adopt(revoke(ends_membership=True, starts_at=start))
    appeal = appeals.file(revocation.resolution, grounds="Nie.", actor=member)
    appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)
    assert may_trade(company, Market.RTPE, at=start)


def test_an_appeal_leaves_alone_a_company_that_has_joined_again(company, member, council, revoke):
    revocation = adopt(revoke(ends_membership=True))
    again = make_membership(company, Venue.OTF, since=START)
    appeal = appeals.file(revocation.resolution, grounds="Nie.", actor=member)
    appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)
    assert list(company.memberships.not_ended().filter(venue=Venue.OTF)) == [again]


def test_a_resignation_takes_effect_only_once_obligations_are_met(
    company, otf, member, officer, debts
):
    resignation = resignations.file(otf, actor=member)
    debts.append("invoice 7")
    with refused("obligations_outstanding") as caught:
        resignations.propose_end(resignation, actor=officer)
    assert str(caught.value).endswith("invoice 7 [OTF §49.2]")

    debts.clear()
    resignations.propose_end(resignation, actor=officer)
    debts.append("invoice 8")
    with refused("obligations_outstanding"):
        adopt(resignation)
    assert may_trade(company, Market.RTPE)

    debts.clear()
    assert (adopt(resignation).state, resignation.resolution.is_public) == ("completed", True)
    assert (membership_of(company, Venue.OTF), may_trade(company, "eua")) == (None, True)
    assert Notice.objects.filter(kind="member.left", is_public=True).count() == 1


def test_a_fine_that_is_not_final_holds_a_resignation(company, otf, member, officer):
    make_fine(company, venue=Venue.OTF)
    with refused("obligations_outstanding"):
        resignations.propose_end(resignations.file(otf, actor=member), actor=officer)


@pytest.mark.parametrize("owes", [False, True])
def test_on_the_boards_date_trading_ends_but_new_debts_keep_the_membership(
    clock, company, otf, member, officer, debts, owes
):
    resignation, end = resignations.file(otf, actor=member), warsaw("2027-02-01 00:00")
    adopt(resignations.propose_end(resignation, last_day=date(2027, 1, 31), actor=officer))
    debts.extend(["invoice 9"] * owes)

    def standing_at(moment):
        clock.move_to(moment)
        complete_resignations()
        resignation.refresh_from_db()
        return resignation.state, may_trade(company, Market.RTPE)

    assert standing_at(end - INSTANT) == ("accepted", True)
    assert standing_at(end) == ("held" if owes else "completed", False)
    debts.clear()
    later = end + timedelta(days=3)
    assert standing_at(later) == ("completed", False)
    otf.refresh_from_db()
    assert otf.effective_until == (later if owes else end)


def test_only_the_representative_resigns_and_can_take_it_back(company, otf, member, officer):
    with refused("forbidden"):
        resignations.file(otf, actor=make_user())
    with refused("not_representative"):
        resignations.file(otf, actor=make_user(company=company, is_representative=False))
    with refused("scan_required"):
        resignations.file(otf, actor=officer)
    resignation = resignations.file(otf, scan=scan(), actor=officer)
    with refused("already_resigned"):
        resignations.file(otf, actor=member)

    resignations.propose_end(resignation, actor=officer)
    assert resignations.withdraw(resignation, actor=member).state == "withdrawn"
    assert resolutions.draft_about(resignation) is None
    assert resignations.file(otf, actor=member).state == "filed"


def test_a_revocation_closes_a_waiting_resignation(otf, member, revoke):
    resignation = resignations.file(otf, actor=member)
    adopt(revoke(ends_membership=True))
    complete_resignations()
    resignation.refresh_from_db()
    assert resignation.state == "completed"


def test_an_appeal_against_a_revocation_does_not_undo_a_resignation(
    clock, company, otf, member, officer, council, revoke
):
    resignation, end = resignations.file(otf, actor=member), warsaw("2027-02-01 00:00")
    adopt(resignations.propose_end(resignation, last_day=date(2027, 1, 31), actor=officer))
    revocation = adopt(revoke(ends_membership=True))
    complete_resignations()
    appeal = appeals.file(revocation.resolution, grounds="Nie.", actor=member)
    appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)
    assert [may_trade(company, "rtpe", at=at) for at in (end - INSTANT, end)] == [True, False]
    assert membership_of(company, Venue.OTF, at=end) is None


def test_a_change_of_scope_is_signalled_once_when_its_time_comes(clock, otf, signalled):
    due = START + timedelta(days=1)
    Admission.objects.filter(membership=otf, market=Market.RTPE).update(signal_at=due)
    for moment in (due - INSTANT, due, due + INSTANT):
        clock.move_to(moment)
        follow_admissions()
    assert signalled == [due]
