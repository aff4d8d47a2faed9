import pytest

from core.models import Resolution
from core.venues import Venue
from membership.dossier.checklist import checklist
from membership.models import Application, DataChange, SanctionsHit
from tests.helpers import browser, make_user, scan, task_labels
from tests.membership.applying.factories import adopt, missing, reloaded
from tests.membership.applying.test_sanctions import EU

pytestmark = pytest.mark.usefixtures("db", "clock")


def send(client, path, data=None):
    assert client.get(path).status_code == 200, path
    reply = client.post(path, data or {})
    assert reply.status_code == 302, reply.context["form"].errors
    return reply.url


def test_the_guided_form_leads_from_nothing_to_a_membership(officer):
    user = make_user()
    client, staff = browser(user), browser(officer)
    page = send(client, "/applications/new/", {"venue": "otf"})
    application = Application.objects.get()
    data = {"name": "Nowa S.A.", "street": "Długa 1", "postal_code": "00-001", "city": "Łódź"}
    data |= {"country": "PL", "email": "b@nowa.example", "website": "nowa.example"}

    wrong = client.post(f"{page}company/", data | {"vat_number": "1234567890"})
    assert list(wrong.context["form"].errors) == ["vat_number"]
    send(client, f"{page}company/", data)
    assert "vat_number" in missing(application)
    numbers = {"vat_number": "123-456-32-18", "regon": "123456160", "phone": "1"}
    send(client, f"{page}company/", data | numbers)
    profile = {"category": "other", "is_legal_person": True, "equity": "400 000,00"}
    send(client, f"{page}profile/", profile | {"is_in_group": False, "prepares_f01": False})
    send(client, f"{page}owners/", {"full_name": "Jan Nowy", "citizenship": "PL"})
    boss = {"full_name": "Jan Nowy", "position": "Prezes"}
    send(client, f"{page}signatories/", boss)
    send(client, f"{page}contacts/", boss | {"email": "jan@nowa.example", "phone": "2"})
    declared = ["rules", "arbitration", "updates", "procedures"]
    send(client, f"{page}declarations/", {"declarations": declared})
    papers = missing(application) - {"signed_form"}
    wrong = client.post(f"{page}attachments/", {"tax_return": scan(content=b"text")})
    assert list(wrong.context["form"].errors) == ["tax_return"]
    send(client, f"{page}attachments/", {paper: scan() for paper in papers})
    assert f"{page}form/" in client.get(page).text
    assert send(client, f"{page}form/").startswith("/documents/")
    send(client, f"{page}signature/", {"file": scan()})
    assert "Finish the draft" in task_labels(user)
    send(client, f"{page}file/")

    desk = f"/admin/membership/application/{application.pk}/"
    assert "Check application W/1/2027" in task_labels(officer)
    send(staff, f"{desk}send-back/", {"reason": "<b>Zły</b> odpis."})
    assert "&lt;b&gt;Zły" in client.get(page).text
    assert "Supplement" in task_labels(user)
    send(client, f"{page}supplement/")
    send(staff, f"{desk}ask/", {"question": "Skąd kapitał?"})
    assert "Answer" in task_labels(user)
    send(client, f"{page}answer/", {"answer": "Z zysku."})
    send(staff, f"{desk}verify/", {"items": list(checklist(reloaded(application)))})
    assert "Draft the resolution" in task_labels(officer)
    assert "Z zysku." in staff.get(desk).text
    send(staff, f"{desk}propose-grant/")
    assert "W/1/2027" not in task_labels(officer)
    adopt(Resolution.objects.get())
    assert "Apply for admission: OTF" in task_labels(user)


def test_the_second_form_is_edited_part_by_part(applicant):
    draft = applicant.member_of(Venue.OTF).draft(Venue.OTF)
    client, page = browser(applicant.user), draft.get_absolute_url()
    broker = draft.brokers.get()

    send(client, f"{page}scope/", {"own_account_markets": "rtpg", "first_session_on": "2027-02-01"})
    form = client.get(f"{page}conditions/").context["form"]
    assert "zup_code" in form.fields
    assert "use_unit" not in form.fields
    send(client, f"{page}conditions/", {"zup_code": "Z1"})
    row = client.get(f"{page}brokers/?item={broker.pk}").context["form"].initial
    send(client, f"{page}brokers/", row | {"position": "Dyrektor"})

    assert (reloaded(draft).zup_code, draft.brokers.get().position) == ("Z1", "Dyrektor")
    assert "Dyrektor" in client.get(page).text
    send(client, f"{page}remove/", {"item": f"listedbroker-{draft.brokers.get().pk}"})
    assert not draft.brokers.exists()
    assert client.get(f"{page}profile/").status_code == 302


def test_a_refused_applicant_is_told_when_it_may_apply_again(applicant, officer):
    filed = applicant.filed()
    path = f"/admin/membership/application/{filed.pk}/propose-refusal/"
    send(browser(officer), path, {"reasons": "Brak rękojmi."})
    adopt(Resolution.objects.get())
    assert "2027-04-12" in browser(applicant.user).get(filed.get_absolute_url()).text


def test_another_company_finds_nothing(applicant):
    filed, client = applicant.filed(), browser(make_user())
    page, company = filed.get_absolute_url(), f"/company/{applicant.company.pk}/"
    file = filed.attachments.first().document.get_absolute_url()
    for path in (page, f"{page}withdraw/", company, f"{company}report-change/", file):
        assert client.get(path).status_code == 404, path


def test_a_change_of_data_goes_from_the_portal_to_the_officer(applicant, officer):
    company = applicant.member_of(Venue.OTF).company
    client, staff = browser(applicant.user), browser(officer)
    page = client.get("/company/").url
    data = client.get(f"{page}report-change/").context["form"].initial

    send(client, f"{page}report-change/", data | {"name": "Inna S.A."})

    assert "Check the change of data" in task_labels(officer)
    send(staff, f"/admin/membership/datachange/{DataChange.objects.get().pk}/record/")
    history = client.get(DataChange.objects.get().get_absolute_url()).text
    assert company.name in history
    send(client, f"{page}add-owner/", {"full_name": "Ida Inna", "citizenship": "PL"})
    send(client, f"{page}remove-owner/", {"item": f"beneficialowner-{applicant.owner.pk}"})
    assert "Inna S.A." in client.get(page).text


def test_an_officer_imports_a_list_and_decides_its_hit(applicant, officer):
    filed, staff = applicant.filed(), browser(officer)
    assert "Import a sanctions list" in task_labels(officer)

    staff.post("/admin/membership/sanctionsentry/import/", {"file": scan("eu.xml", EU.encode())})

    page = f"/admin/membership/sanctionshit/{SanctionsHit.objects.get().pk}/"
    assert "Decide the sanctions hit" in task_labels(officer)
    assert page in staff.get(f"/admin/membership/application/{filed.pk}/").text
    assert "1970-01-02" in staff.get(page).text
    assert "Wlasciciel" not in browser(applicant.user).get(filed.get_absolute_url()).text
    send(staff, f"{page}clear/", {"reason": "Inna osoba."})
    assert "sanctions" not in task_labels(officer)
