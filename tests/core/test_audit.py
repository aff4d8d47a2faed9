import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.utils import translation
from django.utils.translation import gettext_lazy

from core import audit
from core.actors import Process
from core.models import AuditEntry, Resolution
from core.roles import Role
from tests.helpers import browser, make_company

SUMMARY = gettext_lazy("Recorded the delivery")


def test_an_entry_names_a_person_or_a_process_and_reads_in_both_languages(officer):
    company = make_company()
    by_person = audit.record("test", SUMMARY, actor=officer, about=company)
    by_process = audit.record("test", SUMMARY, actor=Process("import_results"))

    assert by_person.actor == f"{officer.full_name} ({officer.username})"
    assert by_person.company == company
    assert by_process.actor == "system (import_results)"
    with translation.override("pl"):
        assert by_person.summary == "Odnotowano doręczenie"


def test_an_entry_names_its_record_in_each_language_and_is_found_by_either(auditor):
    entry = audit.record("test", SUMMARY, actor=auditor, about=Resolution(pk=1, number="7/2027"))
    audit.record("test", SUMMARY, actor=auditor)

    assert entry.about_names == {"pl": "Uchwała nr 7/2027", "en": "Resolution 7/2027"}
    for words in ("uchwala 7/2027", "resolution"):
        page = browser(auditor).get("/admin/core/auditentry/", {"q": words})
        assert list(page.context["cl"].result_list) == [entry]
        assert "Resolution 7/2027" in page.text


def test_an_entrys_page_speaks_polish_and_folds_the_codes_away(auditor):
    details = {"role": "finance", "reason": "Nowa osoba", "unlabelled": 7}
    entry = audit.record("test.code", SUMMARY, actor=Process("billing"), about=auditor, **details)
    client = browser(auditor)
    client.cookies["django_language"] = "pl"

    read, stored = client.get(f"/admin/core/auditentry/{entry.pk}/").text.split('class="stored"')
    with translation.override("pl"):
        words = ["system (fakturowanie)", str(Role.FINANCE.label), "Nowa osoba"]
    assert [each for each in words if each not in read] == []
    for code in ("test.code", "unlabelled", "system (billing)"):
        assert (code in read, code in stored) == (False, True)


@pytest.mark.django_db
def test_createsuperuser_leaves_an_entry():
    names = {"username": "root", "email": "root@example.com", "full_name": "Ada Próbna"}
    call_command("createsuperuser", interactive=False, verbosity=0, **names)

    entry = AuditEntry.objects.get(action="login.create")
    assert (entry.actor, entry.about.username) == ("system (manage.py createsuperuser)", "root")


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE core_auditentry SET actor = 'x'",
        "DELETE FROM core_auditentry",
        "TRUNCATE core_auditentry",
    ],
)
def test_postgres_refuses_to_change_the_trail(officer, statement):
    audit.record("test", SUMMARY, actor=officer)
    connection.check_constraints()

    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        connection.cursor().execute(statement)


def test_the_admin_has_no_way_to_edit_or_delete_an_entry(auditor):
    entry = audit.record("test", SUMMARY, actor=auditor)
    client, page = browser(auditor), f"/admin/core/auditentry/{entry.pk}/"

    assert client.get(page).status_code == 200
    assert client.post(page, {"actor": "x"}).status_code == 405
    assert client.post(f"{page}delete/", {"post": "yes"}).status_code == 404
    bulk = {"action": "delete_selected", "_selected_action": entry.pk, "post": "yes"}
    client.post("/admin/core/auditentry/", bulk)
    assert AuditEntry.objects.get().actor == entry.actor
