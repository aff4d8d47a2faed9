import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.models import Company
from core.roles import Role
from core.venues import Market, Venue
from membership.selectors import may_trade
from membership.services import companies
from membership.services.sanctions_import import load
from tests.helpers import SYSTEM, api, browser, make_user, scan
from tests.membership.applying.factories import Applicant
from tests.membership.applying.test_sanctions import EU

pytestmark = pytest.mark.usefixtures("db", "clock")


def call(client, method, path, body=None):
    has_file = {"file", "scan"} & set(body or {})
    send = getattr(client, method)
    reply = send(f"/api/v1/{path}", body, format="multipart" if has_file else "json")
    assert reply.status_code < 300, reply.text
    return reply.json()


def sign_and_grant(client, path, officer, board):
    call(client, "post", f"{path}form/")
    for gap in call(client, "get", path)["missing"]:
        call(client, "post", f"{path}attachments/", {"paper": gap["code"], "scan": scan()})
    assert call(client, "post", f"{path}file/")["checklist"] == []
    items = [item["code"] for item in call(officer, "get", path)["checklist"]]
    call(officer, "post", f"{path}verify/", {"items": items})
    draft = call(officer, "post", f"{path}propose-grant/")
    call(board, "post", f"resolutions/{draft['id']}/adopt/")


def test_a_program_goes_from_sign_up_to_admission(settings, officer, board):
    settings.DEMO = True
    client, staff = api(), (api(officer), api(board))
    person = {"full_name": "Ewa Nowa", "email": "ewa@nowa.example"}
    link = call(client, "post", "public/sign-ups/", person | {"company_name": "Nowa S.A."})["link"]
    secret = {"link": link, "password": "długie i własne hasło"}
    token = call(client, "post", "public/sign-ups/confirm/", secret)["token"]
    client.credentials(HTTP_AUTHORIZATION=f"Token {token}")

    company = f"companies/{call(client, 'get', 'companies/')['results'][0]['id']}/"
    data = {"street": "Długa 1", "postal_code": "00-001", "city": "Warszawa", "phone": "1"}
    data |= {"email": "b@nowa.example", "vat_number": "PL 123-456-32-18"}
    stored = call(client, "patch", company, data | {"regon": "REGON 123 456 160"})
    assert (stored["vat_number"], stored["regon"]) == ("1234563218", "123456160")
    call(client, "post", f"{company}owners/", {"full_name": "Jan Nowy", "citizenship": "PL"})

    first = f"applications/{call(client, 'post', 'applications/', {'venue': 'rif_futures'})['id']}/"
    answers = {"category": "other", "is_in_group": False, "prepares_f01": False}
    declared = ["rules", "arbitration", "updates", "procedures"]
    call(client, "patch", first, answers | {"declarations": declared})
    boss = {"full_name": "Jan Nowy", "position": "Prezes"}
    for _ in range(2):
        listed = call(client, "post", f"{first}signatories/", boss)["signatories"]
    call(client, "post", f"{first}remove/", {"list": "signatories", "id": listed[0]["id"]})
    call(client, "post", f"{first}contacts/", boss | {"email": "jan@nowa.example", "phone": "2"})
    sign_and_grant(client, first, *staff)

    second = (
        f"applications/{call(client, 'post', 'applications/', {'venue': 'rif_futures'})['id']}/"
    )
    answers = {"own_account_markets": ["tge24"], "first_session_on": "2027-01-12"}
    answers |= {"clearing": "direct", "brokerage_licence": "not_required"}
    declared = ["rules", "resources", "procedures", "brokers"]
    call(client, "patch", second, answers | {"declarations": declared})
    broker = {"position": "Makler", "phone": "3", "is_supervising": True}
    broker |= {"licence_exemption": "own_account", "certificate_number": "P/1"}
    call(client, "post", f"{second}brokers/", person | broker | {"exam_passed_on": "2026-12-01"})
    sign_and_grant(client, second, *staff)

    listed = call(client, "get", "applications/?state=granted")["results"]
    assert [each["kind"] for each in listed] == ["admission", "membership"]
    assert may_trade(Company.objects.get(), Market.TGE24)


def test_the_other_steps_have_routes(applicant, officer):
    client, staff = api(applicant.user), api(officer)
    path = f"applications/{applicant.filed().pk}/"
    call(staff, "post", f"{path}ask/", {"question": "Skąd kapitał?"})
    call(client, "post", f"{path}answer/", {"answer": "Z zysku.", "scan": scan()})
    assert call(staff, "post", f"{path}send-back/", {"reason": "Brak."})["state"] == "returned"
    assert len(call(client, "post", f"{path}supplement/")["requests"]) == 2

    company = f"companies/{applicant.company.pk}/"
    change = call(client, "post", f"{company}report-change/", {"city": "Radom", "scan": scan()})
    assert change["changes"] == [{"field": "city", "old": "Warszawa", "new": "Radom"}]
    assert call(staff, "post", f"data-changes/{change['id']}/record/")["state"] == "recorded"

    call(staff, "post", "imports/sanctions/", {"file": scan("eu.xml", EU.encode())})
    (hit,) = call(staff, "get", "sanctions-hits/?state=open")["results"]
    call(staff, "post", f"sanctions-hits/{hit['id']}/confirm/", {"reason": "To on."})
    call(client, "post", f"{company}owners/", {"full_name": "Ida Inna", "citizenship": "PL"})
    left = call(client, "post", f"{company}remove-owner/", {"id": applicant.owner.pk})["owners"]
    assert [owner["full_name"] for owner in left] == ["Ida Inna"]

    assert call(staff, "post", f"{path}propose-refusal/", {"reason": "Sankcje."})["pdf"] is None
    assert call(client, "post", f"{path}withdraw/")["state"] == "withdrawn"


def test_each_role_reads_only_what_is_its_business(applicant):
    filed, draft = applicant.filed(), applicant.draft(Venue.OTF)
    change = companies.report_change(applicant.company, city="Radom", actor=applicant.user)
    clients = [
        api(applicant.user),
        api(make_user(company=applicant.company, is_representative=False)),
        api(make_user()),
        *(api(make_user(role)) for role in (Role.OFFICER, Role.AUDITOR, Role.FINANCE, Role.KNF)),
        api(),
    ]
    # The representative, a colleague, another member, officer, auditor, finance, KNF, nobody.
    expected = {
        f"applications/{filed.pk}/": [200, 404, 404, 200, 200, 403, 403, 401],
        f"applications/{draft.pk}/": [200, 404, 404, 404, 404, 403, 403, 401],
        f"companies/{applicant.company.pk}/": [200, 200, 404, 200, 200, 200, 403, 401],
        f"data-changes/{change.pk}/": [200, 404, 404, 200, 200, 403, 403, 401],
        "sanctions-hits/": [403, 403, 403, 200, 200, 403, 403, 401],
        "sanctions-entries/": [403, 403, 403, 200, 200, 403, 403, 401],
    }
    for path, statuses in expected.items():
        assert [client.get(f"/api/v1/{path}").status_code for client in clients] == statuses, path
    for client in (clients[1], clients[5]):
        assert call(client, "get", f"companies/{applicant.company.pk}/")["owners"] == []


def test_each_side_takes_only_its_own_steps(applicant, officer, auditor):
    path = f"/api/v1/applications/{applicant.filed().pk}/"
    staff_steps = {
        "verify": {"items": []},
        "send-back": {"reason": "x"},
        "ask": {"question": "x"},
        "propose-grant": {},
        "propose-refusal": {"reason": "x"},
    }
    own_steps = {"withdraw": {}, "supplement": {}, "answer": {"answer": "x"}, "form": {}}
    for user, steps in [
        (applicant.user, staff_steps),
        (officer, own_steps),
        (auditor, staff_steps | own_steps),
    ]:
        client = api(user)
        for name, body in steps.items():
            assert client.post(f"{path}{name}/", body, format="json").status_code == 403, name


def test_lists_have_a_fixed_number_of_queries(officer):
    load(EU.encode(), actor=SYSTEM)
    routes = ["applications", "companies", "data-changes", "sanctions-hits", "public/members"]
    pages = ["application", "datachange", "sanctionshit"]
    paths = [f"/api/v1/{route}/" for route in routes] + ["/members/", "/admin/core/company/"]
    paths += [f"/admin/membership/{page}/" for page in pages]
    client, counts = browser(officer), []
    for _ in range(3):
        applicant = Applicant().member_of(Venue.OTF)
        applicant.filed()
        companies.report_change(applicant.company, city="Radom", actor=applicant.user)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(path).status_code for path in paths} == {200}
        counts.append(len(queries))
    assert counts[1] == counts[2]
