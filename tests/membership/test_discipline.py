from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction

from core.calendar import end_of_day
from core.models import Document
from core.roles import Role
from core.services import appeals, resolutions
from core.venues import Venue
from membership.models import Measure
from membership.selectors.standing import fines, payable_fines
from membership.services import measures
from tests.helpers import make_user, pdf_text, refused
from tests.membership.standing_factories import INSTANT, adopt, make_fine, membership_on

pytestmark = pytest.mark.usefixtures("db", "clock")
APPEAL_BY = end_of_day(date(2027, 1, 19))


@pytest.mark.parametrize("venue", Venue)
def test_a_fine_is_at_most_100_000_pln(company, venue):
    for amount in ("100000.01", "0", "-1", "10.005"):
        with refused("fine_amount"):
            make_fine(company, amount, venue)
    assert make_fine(company, "100000", venue).amount == Decimal("100000.00")


def test_a_fine_is_payable_once_seven_days_pass_with_no_appeal(clock, company):
    fine = make_fine(company, "12345.6", Venue.RIF_ALLOWANCES)
    clock.move_to(APPEAL_BY)
    assert (list(fines()), list(payable_fines())) == ([fine], [])
    clock.shift(INSTANT)
    assert list(payable_fines()) == [fine]
    text = pdf_text(Document.objects.about(fine.resolution).get())
    assert "12 345,60 zł" in text
    assert "na podstawie rozdziału VIII Regulaminu" in text
    with pytest.raises(DatabaseError), transaction.atomic():
        Measure.objects.update(amount=1)


@pytest.mark.parametrize(("overturn", "state"), [(True, "overturned"), (False, "imposed")])
def test_an_appeal_stays_a_fine_until_it_is_decided(
    clock, company, member, council, overturn, state
):
    fine = make_fine(company)
    clock.move_to(APPEAL_BY)
    appeal = appeals.file(fine.resolution, grounds="Nie.", actor=member)
    clock.shift(timedelta(days=60))
    assert not payable_fines()

    appeals.decide(appeal, overturn=overturn, reasons="Powody.", actor=council)
    fine.refresh_from_db()
    assert (fine.state, payable_fines().exists()) == (state, not overturn)


def test_a_warning_needs_reasons_and_has_no_appeal(company, member, officer):
    membership = membership_on(company)
    with refused("reasons_required"):
        measures.propose_warning(membership, reasons="", actor=officer)
    with refused("forbidden"):
        measures.propose_warning(membership, reasons="Powody.", actor=member)
    warning = adopt(measures.propose_warning(membership, reasons="Powody.", actor=officer))
    assert (warning.state, list(fines())) == ("imposed", [])
    with refused("not_appealable"):
        appeals.file(warning.resolution, grounds="Nie.", actor=member)


def test_a_discarded_fine_is_never_imposed(company, board):
    fine = measures.propose_fine(
        membership_on(company), amount=Decimal(5), reasons="Powody.", actor=board
    )
    with refused("own_draft"):
        resolutions.adopt(resolutions.draft_about(fine), actor=board)
    resolutions.discard(resolutions.draft_about(fine), reason="Nie.", actor=make_user(Role.BOARD))
    assert Measure.objects.get().state == "discarded"
