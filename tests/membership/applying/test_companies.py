from datetime import timedelta

import pytest

from core.venues import Market, Venue
from membership.models import DataChange, Membership
from membership.services import companies, review
from tests.helpers import START, api, browser, refused, scan
from tests.membership.applying.factories import Applicant, reloaded
from tests.membership.factories import make_member

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def member(applicant):
    return applicant.member_of(Venue.OTF)


def report(member, **values):
    return companies.report_change(member.company, actor=member.user, **values)


def test_data_are_edited_freely_only_while_the_exchange_does_not_rely_on_them(applicant, officer):
    company, user = applicant.company, applicant.user
    with refused("not_on_file"):
        report(applicant, city="Radom")
    filed = applicant.filed()
    with refused("data_on_file"):
        companies.edit(company, city="Radom", actor=user)
    review.send_back(filed, reason="Zły adres.", actor=officer)
    assert companies.edit(company, city="Radom", actor=user).city == "Radom"


def test_a_new_country_must_fit_the_vat_number(applicant):
    for values, code in [
        ({"country": "DE"}, "invalid_vat_number"),
        ({"country": "XX"}, "unknown_country"),
        ({"code": "M1"}, "unknown_field"),
    ]:
        with refused(code):
            companies.edit(applicant.company, actor=applicant.user, **values)


def test_contact_details_change_at_once_with_history(member):
    change = report(member, phone="+48 1", name=member.company.name)
    assert (change.state, reloaded(member.company).phone) == ("recorded", "+48 1")
    assert change.changes == [{"field": "phone", "old": member.firm.phone, "new": "+48 1"}]


def test_a_new_name_waits_for_an_officer_and_history_keeps_the_old(member, officer):
    old = member.company.name
    first, second = report(member, name="Druga S.A.", file=scan()), report(member, name="Trzecia")
    assert reloaded(member.company).name == old
    with refused("forbidden"):
        companies.record_change(first, actor=member.user)

    recorded = [companies.record_change(reloaded(each), actor=officer) for each in (first, second)]

    assert [each.changes[0]["old"] for each in recorded] == [old, "Druga S.A."]
    assert reloaded(member.company).name == "Trzecia"
    with refused("wrong_state"):
        companies.reject_change(first, reason="Za późno.", actor=officer)


def test_a_rejected_change_changes_nothing(member, officer):
    change = companies.reject_change(report(member, city="Radom"), reason="Brak.", actor=officer)
    assert (change.state, reloaded(member.company).city) == ("rejected", "Warszawa")


def test_a_report_names_a_valid_change(member):
    for values, code in [
        ({}, "no_change"),
        ({"vat_number": "1234567890"}, "invalid_nip"),
        ({"street": ""}, "invalid"),
        ({"name": ""}, "invalid"),
    ]:
        with refused(code):
            report(member, **values)
    assert report(member, description="Nowy prokurent.").state == "reported"


def test_a_member_cannot_take_another_members_tax_number(member, officer):
    other = Applicant().member_of(Venue.OTF).company
    with refused("tax_number_taken"):
        companies.record_change(report(member, vat_number=other.vat_number), actor=officer)


def test_a_member_keeps_an_owner_and_the_history_of_its_owners(member):
    company, user = member.company, member.user
    with refused("last_owner"):
        companies.remove_owner(company, owner=member.owner, actor=user)
    companies.add_owner(company, full_name="Nina Nowa", citizenship="cz", actor=user)
    companies.remove_owner(company, owner=member.owner, actor=user)

    history = [(c.changes[0]["old"], c.changes[0]["new"]) for c in DataChange.objects.all()]
    assert history == [("Olaf Właściciel", ""), ("", "Nina Nowa")]


def test_the_public_list_has_members_while_they_are_members_and_no_applicant(applicant, clock):
    applicant.filed()
    company = make_member(Market.RTPE, name="Jawna S.A.")
    Membership.objects.update(effective_until=START + timedelta(microseconds=1))

    (listed,) = api().get("/api/v1/public/members/").json()["results"]
    assert listed["name"] == "Jawna S.A."
    assert listed["admissions"] == [{"market": "rtpe", "account": "own"}]
    assert applicant.company.name not in browser().get("/members/").text
    page = browser().get(f"/members/{listed['id']}/").text
    assert "Jawna S.A." in page
    assert company.email not in page

    clock.shift(timedelta(microseconds=1))
    assert api().get("/api/v1/public/members/").json()["results"] == []
