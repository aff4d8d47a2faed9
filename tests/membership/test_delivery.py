from datetime import date

import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from core.models import Notice, Resolution
from core.services import resolutions
from core.venues import Market, Venue
from membership.models import DeliveryCode
from membership.selectors.delivery import carriers
from membership.services import delivery
from tests.helpers import SYSTEM, api, browser, make_user, refused, scan, task_labels, warsaw
from tests.membership.applying.factories import Applicant
from tests.membership.delivery_factories import give_code
from tests.membership.factories import make_member

TODAY, TOMORROW, LATER = date(2027, 1, 12), date(2027, 1, 13), date(2027, 2, 1)
LENDER = "Elektrownia Zmyślona S.A."


@pytest.fixture
def member(db, clock):
    """The representative of a power member whose own unit is OWN-1."""
    company = make_member(Market.RTPE)
    give_code(company, "OWN-1")
    return make_user(company=company)


def file(member, code="LENT-1", **changes):
    asked = {"market": "rtpe", "wanted_from": LATER, "lender": LENDER, "statement": scan()}
    return delivery.file(code=code, actor=member, **asked | changes)


def carrier(member, day):
    entry = carriers(Market.RTPE, day).get(member.company_id)
    return entry and entry.code


def test_an_admission_registers_the_codes_it_named_and_consents_to_a_lent_one(db, clock):
    applicant = Applicant().member_of(Venue.OTF)
    application = applicant.granted(
        Venue.OTF, use_unit="u-1", zup_code="Z-1", zup_code_lender=LENDER
    )
    power, gas = application.company.delivery_codes.order_by("market")
    assert (power.code, power.lender, power.statement, power.state) == ("U-1", "", None, "accepted")
    assert gas.statement == application.attachments.get(paper="zup_code_loan").document
    assert f"kodu ZUP Z-1 udostępnionego przez podmiot {LENDER}" in gas.resolution.provisions[1]
    delivery.enter_from(application, gas.resolution.effective_at, actor=SYSTEM)
    assert application.company.delivery_codes.count() == 2


def test_a_lent_unit_carries_deliveries_only_from_the_day_in_the_boards_consent(
    member, officer, board
):
    entry = file(member)
    assert "Check USE unit LENT-1" in task_labels(officer)
    delivery.accept(entry, first_day=LATER, actor=officer)
    assert carrier(member, LATER) == "OWN-1"
    assert "Check USE unit" not in task_labels(officer)
    page = browser(officer).get(f"/admin/membership/deliverycode/{entry.pk}/")
    assert (page.context["sections"][1].title, "/consent/" in page.text) == ("Resolutions", False)
    consent = resolutions.adopt(Resolution.objects.about(entry).get(), actor=board)
    assert (consent.legal_basis, consent.company) == ("OTF §12.4", member.company)
    assert (carrier(member, date(2027, 1, 31)), carrier(member, LATER)) == ("OWN-1", "LENT-1")


def test_a_consent_adopted_late_does_not_reach_back(member, officer, board, clock):
    entry = delivery.accept(file(member), first_day=TOMORROW, actor=officer)
    clock.move_to(warsaw("2027-01-15 00:30"))
    resolutions.adopt(Resolution.objects.about(entry).get(), actor=board)
    entry.refresh_from_db()
    assert entry.first_day == date(2027, 1, 16)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"statement": None}, "statement_required"),
        ({"lender": ""}, "statement_required"),
        ({"statement": scan(content=b"text")}, "file_type"),
        ({"market": "rtpg"}, "not_admitted"),
        ({"code": "=1+1"}, "invalid_code"),
        ({"wanted_from": TODAY}, "delivery_begun"),
        ({"wanted_from": date(2207, 1, 1)}, "date_out_of_range"),
    ],
)
def test_a_faulty_request_is_refused_whole(member, changes, code):
    with refused(code):
        file(member, **changes)
    assert member.company.delivery_codes.count() == 1


def test_a_representative_files_one_request_at_a_time_and_may_withdraw_it(member, officer):
    with refused("not_representative"):
        file(make_user(company=member.company, is_representative=False))
    entry = delivery.accept(file(member), first_day=LATER, actor=officer)
    with refused("request_waiting"):
        file(member, "LENT-2")
    delivery.withdraw(entry, actor=member)
    assert Resolution.objects.about(entry).get().state == "discarded"
    assert file(member, "LENT-2").state == "filed"


def test_an_own_unit_needs_only_an_officer_and_cannot_be_another_members(member, officer):
    give_code(make_member(Market.RTPE), "THEIRS")
    taken = file(member, "theirs", lender="", statement=None)
    with refused("code_taken"):
        delivery.accept(taken, first_day=LATER, actor=officer)
    delivery.refuse(taken, reason="To cudza jednostka.", actor=officer)
    assert Notice.objects.get(kind="delivery_code.refused").bodies["pl"] == "To cudza jednostka."
    own = file(member, "OWN-2", lender="", statement=None)
    own = delivery.accept(own, first_day=LATER, actor=officer)
    assert (own.resolution, carrier(member, LATER)) == (None, "OWN-2")
    with refused("not_lent"):
        delivery.revoke(own, last_day=LATER, reason="Powód", actor=officer)


def test_withdrawing_the_consent_ends_the_use_and_tells_the_lender(member, board):
    holder = make_member(Market.RTPE)
    give_code(holder, "LENT-1")
    entry = delivery.accept(file(member), first_day=TOMORROW, actor=board)
    entry = delivery.revoke(entry, last_day=LATER, reason="Umowa wygasa.", actor=board)
    assert (carrier(member, LATER), carrier(member, date(2027, 2, 2))) == ("LENT-1", "OWN-1")
    assert Resolution.objects.about(entry).latest("id").legal_basis == "OTF §12.5"
    assert Notice.objects.filter(company=holder, kind="delivery_code.lent").count() == 2
    with refused("wrong_state"):
        delivery.end(entry, last_day=LATER, reason="Powód", actor=member)


def test_a_lenders_loss_and_a_member_with_no_code_become_tasks(member, officer):
    borrower = make_member(Market.RTPE)
    give_code(borrower, "OWN-1", lender=member.company.name)
    assert "unit or code" not in task_labels(officer) + task_labels(member)
    own = member.company.delivery_codes.get()
    delivery.end(own, last_day=TODAY, reason="Umowa wygasła.", actor=member)
    assert f"withdraw the consent given to {borrower}" in task_labels(officer)
    assert f"{member.company} has no unit or code" in task_labels(officer)
    assert "File a unit or code" in task_labels(member)


def test_the_database_holds_no_lent_code_without_a_consent(member):
    entry = file(member)
    with pytest.raises(IntegrityError), transaction.atomic():
        DeliveryCode.objects.filter(pk=entry.pk).update(state="accepted", first_day=LATER)


def test_a_code_is_filed_in_the_portal_and_decided_in_the_admin(member, board):
    form = {"market": "rtpe", "code": "L-1", "wanted_from": LATER, "lender": "<b>X</b>"}
    portal, url = browser(member), reverse("delivery-code-list-step", args=["new"])
    assert "OTF §12.4" in portal.post(url, form).text
    page = portal.post(url, form | {"statement": scan()}, follow=True).text
    assert "&lt;b&gt;X&lt;/b&gt;" in page
    entry = DeliveryCode.objects.get(code="L-1")
    step = reverse("admin:membership_deliverycode_step", args=[entry.pk, "consent"])
    assert browser(board).post(step, {"first_day": LATER}, follow=True).status_code == 200
    assert carrier(member, LATER) == "L-1"
    assert browser(make_user()).get(entry.get_absolute_url()).status_code == 404


def test_the_routes_take_a_code_from_request_to_withdrawal(member, board):
    own, staff = api(member), api(board)
    body = {"market": "rtpe", "code": "L-1", "wanted_from": LATER, "lender": LENDER}
    filed = own.post("/api/v1/delivery-codes/", body | {"scan": scan()}, format="multipart")
    url = f"/api/v1/delivery-codes/{filed.data['id']}/"
    assert own.get(filed.data["statement"]).status_code == 200
    assert api(make_user()).get(url).status_code == 404
    assert own.post(f"{url}accept/", {"first_day": LATER}).status_code == 403
    assert staff.post(f"{url}accept/", {"first_day": LATER}).data["state"] == "accepted"
    ending = {"last_day": "2027-03-01", "reason": "Umowa wygasa."}
    assert own.post(f"{url}revoke/", ending).status_code == 403
    assert staff.post(f"{url}revoke/", ending).data["last_day"] == "2027-03-01"
