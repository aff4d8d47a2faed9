"""The same work through the admin, the portal and the API."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from membership import signals
from membership.models import Dispute, Inspection, RemedyCall, Resignation, Revocation, Suspension
from membership.services import measures
from tests.helpers import api, browser, make_user, scan, task_labels
from tests.instruments.factories import listed_instrument
from tests.membership.factories import make_member
from tests.membership.standing_factories import (
    adopt,
    elect,
    make_fine,
    serve,
    suspend,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def member(company):
    return make_user(company=company, language="en")


def submit(user, record, slug, **data):
    """Open a step's form and send it. Returns the page that follows."""
    name = record._meta.model_name
    route = f"admin:membership_{name}_step" if user.is_staff else f"{name}-step"
    client, url = browser(user), reverse(route, args=[record.pk, slug])
    assert client.get(url).status_code == 200
    page = client.post(url, data, follow=True)
    assert page.redirect_chain, page.context["form"].errors
    return page.text


def test_from_arrears_to_revocation_in_the_admin(clock, company, otf, member, officer, request):
    def overdue(**kwargs):
        return ["faktura 7/2026"]

    def debtors(**kwargs):
        return [company.pk]

    for signal, answer in [(signals.asking_arrears, overdue), (signals.asking_debtors, debtors)]:
        signal.connect(answer)
        request.addfinalizer(lambda s=signal, a=answer: s.disconnect(a))
    assert "is overdue" in task_labels(officer)
    form = browser(officer).get(reverse("admin:membership_membership_step", args=[otf.pk, "call"]))
    assert "faktura 7/2026" in form.text

    submit(officer, otf, "call", ground="arrears", reasons="Dług.", demand="zapłaciła.", days=14)
    call = adopt(RemedyCall.objects.get())
    assert "is overdue" not in task_labels(officer)
    assert "Serve the call" in task_labels(officer)
    assert "Answer the Board's call" in task_labels(member)
    assert "&lt;b&gt;Zapłacimy" in submit(member, call, "answer", text="<b>Zapłacimy")
    assert "Check the answer" in task_labels(officer)

    clock.shift(timedelta(days=15))
    assert "propose a suspension" in task_labels(officer)
    terms = {"last_day": "2027-03-01", "remedy_on": "2027-02-01", "markets": ["rtpe"]}
    submit(officer, call, "suspend", reasons="Brak zapłaty.", **terms)
    suspension = adopt(Suspension.objects.get())
    assert "partly suspended" in browser(member).get("/").text
    page = browser(member).get(suspension.get_absolute_url()).text
    assert reverse("resolution-step", args=[suspension.resolution_id, "appeal"]) in page

    clock.shift(timedelta(days=6))
    assert "propose a revocation" in task_labels(officer)
    submit(officer, otf, "revoke", ground="not_remedied", reasons="Dług.", ends_membership="on")
    revocation = adopt(Revocation.objects.get())
    assert "propose a revocation" not in task_labels(officer)
    assert "former member" in browser(member).get(otf.get_absolute_url()).text
    assert "statusu członka" in browser(member).get(revocation.get_absolute_url()).text


def test_the_other_steps_on_a_membership(company, otf, member, officer, board, clearing):
    assert "1\N{NO-BREAK SPACE}500,50" in submit(
        officer, otf, "fine", amount="1 500,50", reasons="Powody."
    )
    assert "ostrzeżenia" in submit(officer, otf, "warn", reasons="Powody.")
    terms = {"ground": "threat", "reasons": "Tajny powód.", "last_day": "2027-01-20"}
    submit(officer, otf, "suspend", procedure="disciplinary", **terms)
    series = listed_instrument("BASE_M-03-27", "400.00")
    assert series.code in submit(board, otf, "suspend-at-once", instruments=[series.pk], **terms)
    urgent = Suspension.objects.get(state="imposed")
    seen = browser(clearing).get(reverse("admin:membership_suspension_change", args=[urgent.pk]))
    assert (series.code in seen.text, "Tajny powód" in seen.text) == (True, False)
    submit(officer, urgent, "confirm", reason="Usunięto.")
    submit(officer, urgent, "lift", reason="Usunięto.")
    assert adopt(urgent).state == "lifted"

    submit(clearing, otf, "request-suspension", until="2027-01-13T12:00", reason="Depozyt.")
    submit(clearing, Suspension.objects.get(procedure="clearing"), "withdraw", reason="Wpłata.")
    plan = {"subject": "Dostęp.", "place": "seat", "inspectors": "A. B.", "starts_on": "2027-01-12"}
    submit(officer, otf, "inspect", **plan)
    inspection = Inspection.objects.get()
    submit(officer, inspection, "close", findings="Bez uwag.")
    assert "Bez uwag." in browser(member).get(inspection.get_absolute_url()).text

    assert "Nothing is outstanding" in submit(member, otf, "resign")
    assert "Settle the resignation" in task_labels(officer)
    submit(officer, Resignation.objects.get(), "end")
    assert adopt(Resignation.objects.get()).state == "completed"


def test_a_dispute_in_the_admin_and_the_portal(company, member, officer, council):
    other = make_member()
    claim = {"venue": "otf", "claimant": company.pk, "respondent": other.pk, "subject": "Spór."}
    browser(officer).post(reverse("admin:membership_dispute_list_step", args=["new"]), claim)
    dispute, judges = Dispute.objects.get(), elect(5)
    assert "Elect judges" in task_labels(council)
    election = reverse("admin:membership_judge_list_step", args=["elect"])
    browser(council).post(election, {"full_name": "Anna Zmyślona", "office": "president"})
    assert "Elect judges" not in task_labels(council)

    assert other.name in submit(member, dispute, "name-judge", seat="claimant", judge=judges[0].pk)
    submit(officer, dispute, "name-judge", seat="respondent", judge=judges[1].pk)
    submit(officer, dispute, "name-judge", seat="presiding", judge=judges[2].pk)
    submit(officer, dispute, "award", awarded_on="2027-01-12", outcome="Oddalono.", scan=scan())
    assert "Oddalono." in browser(member).get(dispute.get_absolute_url()).text
    assert browser(make_user()).get(dispute.get_absolute_url()).status_code == 404


def test_a_member_sees_neither_drafts_nor_anothers_cases(company, otf, member, officer):
    draft = measures.propose_warning(otf, reasons="Powody.", actor=officer)
    fine, suspension, stranger = make_fine(company), suspend(company), make_user()
    for case, route, own in [
        (draft, "measures", 404),
        (fine, "measures", 200),
        (suspension, "member-suspensions", 200),
        (otf, "memberships", 200),
    ]:
        for user, status in [(member, own), (stranger, 404)]:
            assert browser(user).get(case.get_absolute_url()).status_code == status
            assert api(user).get(f"/api/v1/{route}/{case.pk}/").status_code == status


def test_standing_through_the_api(clock, otf, member, officer, board, clearing):
    def post(user, path, status=201, **body):
        reply = api(user).post(f"/api/v1/{path}/", body)
        assert reply.status_code == status, reply.data
        return reply.data

    here, why = f"memberships/{otf.pk}", {"reason": "Powody."}
    post(member, f"{here}/fine", 403, amount="5.00", **why)
    fine = post(officer, f"{here}/fine", amount="5.00", **why)
    assert (fine["state"], fine["amount"], fine["is_payable"]) == ("draft", "5.00", False)
    assert post(officer, f"{here}/warn", **why)["kind"] == "warning"

    call = post(officer, f"{here}/call", ground="breach", demand="przestała.", **why)
    serve(adopt(RemedyCall.objects.get()))
    post(member, f"remedy-calls/{call['id']}/answer", 200, text="Przestaniemy.")
    terms = {"last_day": "2027-02-15", **why}
    post(officer, f"remedy-calls/{call['id']}/suspend", 409, **terms)
    clock.shift(timedelta(days=15))
    assert post(officer, f"remedy-calls/{call['id']}/suspend", **terms)["call"] == call["id"]

    code = listed_instrument("BASE_M-03-27", "400.00").code
    scope = {"markets": ["rtpg"], "instruments": [code], "ground": "threat"}
    assert post(board, f"{here}/suspend-at-once", **scope, **terms)["instruments"] == [code]
    seen = api(member).get(f"/api/v1/{here}/").data
    assert (seen["standing"], seen["open_markets"]) == ("restricted", ["rtpe", "rtpm"])

    request = post(clearing, f"{here}/request-suspension", until="2027-02-01T10:00Z", reason="X.")
    post(clearing, f"member-suspensions/{request['id']}/withdraw", 200, reason="Wpłata.")
    post(officer, f"{here}/revoke", ground="requirements", ends_membership=False, **why)
    resignation = post(member, f"{here}/resign")
    assert api(member).get(f"/api/v1/{here}/obligations/").data["obligations"] == []
    assert api(clearing).get(f"/api/v1/{here}/obligations/").status_code == 403
    post(officer, f"resignations/{resignation['id']}/end", 200, last_day="2027-03-31")


def test_the_registers_through_the_api(company, otf, member, officer, council):
    plan = {"subject": "Dostęp.", "place": "seat", "inspectors": "A. B.", "starts_on": "2027-01-12"}
    made = api(officer).post(f"/api/v1/memberships/{otf.pk}/inspect/", plan).data
    findings = {"findings": "Uchybienia.", "has_irregularities": True}
    closed = api(officer).post(f"/api/v1/inspections/{made['id']}/close/", findings).data
    assert (closed["number"], closed["state"]) == ("K/1/2027", "closed")

    elect(5)
    judge = api(council).post("/api/v1/judges/", {"full_name": "Anna Zmyślona"}).data
    claim = {"venue": "otf", "claimant": company.pk, "respondent": make_member().pk, "subject": "X"}
    assert api(member).post("/api/v1/disputes/", claim).status_code == 403
    dispute = api(officer).post("/api/v1/disputes/", claim).data
    seat = {"seat": "claimant", "judge": judge["id"]}
    named = api(member).post(f"/api/v1/disputes/{dispute['id']}/name-judge/", seat).data
    assert named["claimant_judge"] == judge["id"]


def test_lists_take_a_fixed_number_of_queries(officer):
    pages, routes = browser(officer), api(officer)

    def queries_with_one_more_member():
        company = make_member()
        make_fine(company)
        suspend(company)
        with CaptureQueriesContext(connection) as captured:
            for name in ("membership", "measure", "suspension"):
                assert company.name in pages.get(f"/admin/membership/{name}/").text
            for name in ("memberships", "measures", "member-suspensions"):
                assert routes.get(f"/api/v1/{name}/").data["results"]
        return len(captured)

    queries_with_one_more_member()
    assert queries_with_one_more_member() == queries_with_one_more_member()
