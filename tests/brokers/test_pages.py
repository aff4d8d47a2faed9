from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from brokers import selectors
from brokers.models import Certificate, Engagement, Enrolment, Training
from core.venues import Venue
from tests.brokers.factories import make_broker, make_supervisor
from tests.helpers import api, browser, make_user

ENTRIES = "/api/v1/register/entries/"
ZANETA = {"full_name": "Żaneta Łącka", "email": "zaneta@firma.example"}
FORM = {"level": "trader", "accounts": ["own"], "employment": "employee"}


def admin_url(page, *args):
    return reverse(f"admin:brokers_{page}", args=args)


def submit(client, url, data=None):
    assert client.get(url).status_code == 200
    page = client.post(url, data or {})
    assert page.status_code == 302, page.context["form"].errors
    return client.get(page.url)


def test_a_supervisor_keeps_the_list_in_the_portal(supervisor, terms):
    portal = browser(supervisor)
    wrong = portal.post("/brokers/add-broker/", ZANETA | FORM | terms | {"knf_licence_number": ""})
    assert "SZO §8.2a" in wrong.context["form"].errors["knf_licence_number"][0]
    assert "P/1" in submit(portal, "/brokers/add-broker/", ZANETA | FORM | terms).text
    entry = Engagement.objects.get(email=ZANETA["email"])
    here = entry.get_absolute_url()
    assert portal.get(f"{here}authorise/").context["form"]["knf_licence_number"].value() == "3301"
    submit(portal, f"{here}details/", {"position": "<i>Szefowa</i>", "phone": "600"})
    submit(portal, f"{here}authorise/", FORM | terms | {"is_supervising": "on"})
    assert selectors.is_supervising_broker(entry.user, entry.company, Venue.OTF)
    submit(portal, f"{here}appoint/", {"venues": ["otf"], "duty": "mifid"})
    submit(portal, f"{here}invite/")
    page = submit(portal, f"{here}end/", {"role": "otf:mifid", "reason": "Zbędny"})
    assert "Zbędny" in page.text
    assert "<i>" not in page.text
    submit(portal, f"{here}remove/", {"reason": "Odejście"})
    assert here in portal.get("/brokers/?listed=no").text
    assert here not in portal.get("/brokers/?listed=yes").text


def test_a_plain_broker_reads_the_list_and_a_stranger_finds_nothing(supervisor, company):
    entry = supervisor.engagements.get()
    colleague, stranger, here = make_broker(company), make_supervisor(), entry.get_absolute_url()
    assert "remove/" not in browser(colleague).get(here).text
    assert browser(stranger).get(here).status_code == 404
    assert supervisor.email not in browser(stranger).get("/brokers/").text
    for user, status in ((colleague, 403), (stranger, 404)):
        reply = api(user).post(f"{ENTRIES}{entry.pk}/remove/", {"reason": "x"})
        assert reply.status_code == status
    for route in ("entries", "accesses", "authorisations"):
        url = f"/api/v1/register/{route}/?company={company.pk}"
        assert api(colleague).get(url).json()["results"]
        assert not api(stranger).get(url).json()["results"]
    assert (
        not api(stranger)
        .get(f"/api/v1/exam-certificates/?number=T/{entry.person_id}")
        .json()["results"]
    )


@pytest.mark.parametrize(("role", "status"), [("auditor", 200), ("clearing", 403)])
def test_the_register_is_for_staff_and_auditors(supervisor, role, status):
    user = make_user(role)
    assert api(user).get(ENTRIES).status_code == status
    for model in ("engagement", "access", "certificate", "training", "enrolment"):
        assert browser(user).get(admin_url(f"{model}_changelist")).status_code == status
    assert (
        api(user).post(ENTRIES, ZANETA | {"venues": ["otf"], "duty": "viewer"}).status_code == 403
    )


def test_staff_add_a_person_and_ask_who_could_trade(supervisor, officer, company):
    office, chosen = browser(officer), {"company": company.pk}
    person = ZANETA | chosen | {"venues": ["otf"], "duty": "viewer"}
    assert "Łącka" in submit(office, admin_url("engagement_list_step", "add-person"), person).text
    listed = office.get(admin_url("engagement_changelist"), {"listed": "supervising"}).text
    assert supervisor.full_name in listed
    assert "Łącka" not in listed
    question = chosen | {"day": "2027-01-12"}
    page = office.post(admin_url("engagement_list_step", "who-could-trade"), question)
    assert supervisor.full_name in page.text
    assert "Łącka" not in page.text
    assert office.post(page.context["result"]["extract_url"], question).url.endswith("/file/")


def test_a_training_runs_from_the_admin_and_the_portal(supervisor, officer, clock):
    plan = {"title": "Kurs", "venues": ["otf"], "place": "Sala", "seats": 5}
    plan["starts_at"] = "2027-01-12T12:10"
    submit(browser(officer), admin_url("training_list_step", "schedule"), plan)
    training = Training.objects.get()
    submit(browser(supervisor), f"{training.get_absolute_url()}enrol/", ZANETA)
    assert "Łącka" not in browser(make_user()).get(training.get_absolute_url()).text
    clock.shift(timedelta(minutes=10))
    result = admin_url("enrolment_step", Enrolment.objects.get().pk, "result")
    submit(browser(officer), result, {"score_percent": 88})
    assert "EGZ/1/2027" in browser(supervisor).get("/trainings/enrolments/").text
    paper = ZANETA | {"number": "7/2019", "venues": ["rif_futures"], "passed_on": "2019-05-06"}
    submit(browser(officer), admin_url("certificate_list_step", "record"), paper)
    assert Certificate.objects.filter(person__email=ZANETA["email"]).count() == 2


def test_the_api_goes_from_a_training_to_a_broker_and_back_off_the_list(supervisor, officer, clock):
    member, office = api(supervisor), api(officer)

    def post(client, route, body, status):
        reply = client.post(f"/api/v1/{route}/", body, format="json")
        assert reply.status_code == status, reply.json()
        return reply.json()

    plan = {"title": "Kurs", "venues": ["otf"], "place": "Sala", "seats": 5}
    plan["starts_at"] = "2027-01-12T12:10+01:00"
    post(member, "trainings", plan, 403)
    training = post(office, "trainings", plan, 201)
    seat = post(member, f"trainings/{training['id']}/enrol", ZANETA, 201)
    clock.shift(timedelta(minutes=10))
    passed = post(office, f"enrolments/{seat['id']}/result", {"score_percent": 70}, 200)
    number = passed["certificate_number"]
    assert member.get("/api/v1/exam-certificates/", {"number": number}).json()["results"][0]["pdf"]
    terms = {"venues": ["otf"], "certificate_number": number, "is_qualified": True}
    entry = post(member, "register/entries/brokers", ZANETA | terms, 201)
    assert [each["level"] for each in entry["authorisations"]] == ["trader"]
    here, program = (
        f"register/entries/{entry['id']}",
        api(Engagement.objects.get(pk=entry["id"]).user),
    )
    post(member, f"{here}/revoke-tokens", {}, 200)
    assert program.get(ENTRIES).status_code == 401
    clock.shift(60)
    ended = post(member, f"{here}/end", {"venue": "otf", "duty": "broker", "reason": "x"}, 200)
    assert not ended["is_login_active"]
    answer = member.get("/api/v1/register/who-could-trade/?day=2027-01-12").json()
    assert [row["until"][11:16] for row in answer["brokers"] if "zaneta" in row["login"]] == [
        "12:11"
    ]
    assert post(member, "register/extracts", {"day": "2027-01-12"}, 201)["file"]
    other = {"day": "2027-01-12", "company": make_user().company_id}
    post(member, "register/extracts", other, 400)


def test_lists_take_a_fixed_number_of_queries(supervisor, officer, company):
    portal, office, program = browser(supervisor), browser(officer), api(officer)
    pages = [
        (portal, "/brokers/"),
        *((office, admin_url(f"{m}_changelist")) for m in ("engagement", "access", "certificate")),
        *((program, f"/api/v1/register/{r}/") for r in ("entries", "accesses", "authorisations")),
        (program, "/api/v1/exam-certificates/"),
    ]

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert all(client.get(url).status_code == 200 for client, url in pages)
        return len(captured)

    queries()
    before = queries()
    for _ in range(3):
        make_broker(company)
    assert queries() == before
