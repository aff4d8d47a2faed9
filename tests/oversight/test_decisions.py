import pytest

from core.roles import Role
from core.services import resolutions
from tests.cancellations.factories import cancelled_case
from tests.core.factories import draft
from tests.helpers import api, browser, make_company, make_user, pdf_text, warsaw
from tests.trading.factories import make_trade, open_instrument

REGISTER = "/audit/decisions/"


@pytest.fixture
def decisions(clock, officer, board):
    first = resolutions.adopt(draft(officer, company=make_company("Alfa S.A.")), actor=board)
    clock.move_to(warsaw("2027-02-01 00:30"))
    second = resolutions.adopt(draft(officer, legal_basis="OTF §91"), actor=board)
    draft(officer)
    return first, second


def found(auditor, **query):
    return [record.number for record in browser(auditor).get(REGISTER, query).context["page"]]


def test_the_register_lists_adopted_resolutions_newest_first(decisions, auditor):
    assert found(auditor) == ["2/2027", "1/2027"]


def test_a_decision_is_found_by_company_paragraph_number_and_warsaw_date(decisions, auditor):
    assert found(auditor, q="alfa") == ["1/2027"]
    assert found(auditor, company=decisions[0].company_id) == ["1/2027"]
    assert found(auditor, q="OTF §91") == ["2/2027"]
    assert found(auditor, q="2/2027") == ["2/2027"]
    assert found(auditor, adopted_from="2027-02-01") == ["2/2027"]
    assert found(auditor, adopted_to="2027-01-31") == ["1/2027"]


def test_the_auditor_lands_on_the_decisions_and_downloads_one(decisions, auditor):
    client = browser(auditor)
    assert f"{REGISTER}{decisions[0].pk}/" in client.get("/", follow=True).text

    download = client.get(f"{REGISTER}{decisions[0].pk}/").context["buttons"][0]

    assert "Uchwała nr 1/2027" in pdf_text(client.get(download.url).getvalue())


@pytest.mark.parametrize("role", [Role.MEMBER, Role.OFFICER, Role.CLEARING])
def test_the_register_is_for_auditors(db, role):
    assert browser(make_user(role)).get(REGISTER).status_code == 403


def test_the_auditor_reads_the_trail_and_changes_nothing(decisions, officer, auditor):
    route = "/api/v1/audit-entries/"
    query = {"record_type": "resolution", "record_id": decisions[0].pk}

    entries = api(auditor).get(route, query).json()["results"]

    assert [entry["action"] for entry in entries] == ["resolution.adopt", "resolution.draft"]
    assert api(officer).get(route).status_code == 403
    assert api(auditor).delete(f"{route}{entries[0]['id']}/").status_code == 405
    assert api(auditor).post(f"/api/v1/resolutions/{draft(officer).pk}/adopt/").status_code == 403


def test_a_paragraph_is_matched_by_its_number_on_the_page_and_in_the_api(decisions, auditor):
    def through_api(**query):
        return api(auditor).get("/api/v1/audit/decisions/", query).json()

    assert found(auditor, paragraph="szo § 4") == ["1/2027"]
    assert found(auditor, paragraph="§9") == []
    for query in ({"paragraph": "OTF §91"}, {"q": "2/2027"}, {"adopted_from": "2027-02-01"}):
        assert [each["number"] for each in through_api(**query)["results"]] == ["2/2027"]
    assert len(through_api(kind="test_plain")["results"]) == 2
    assert "SZO §43.1" in through_api(paragraph="opłaty")["message"]


def test_a_cancellation_decision_is_found_by_each_member_in_its_case(auditor, clock):
    trade = make_trade(open_instrument("F_TGe24_M-03-27", "400.00"), "400.00", 1)
    number = cancelled_case(trade).resolution.number

    def finds(**query):
        found = api(auditor).get("/api/v1/audit/decisions/", query).json()["results"]
        return [decision["number"] for decision in found].count(number)

    assert finds(company=trade.buyer_id) == finds(company=trade.seller_id) == 1
    assert finds(q=trade.seller.name) == 1
    assert finds(company=make_company().pk) == 0
