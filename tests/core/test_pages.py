from datetime import timedelta

import pytest
from django.utils.html import strip_tags

from core.models import AuditEntry
from core.ui import navigation
from core.ui.cells import due
from core.ui.navigation import Task
from core.ui.sections import table, without_blank_columns
from tests.helpers import browser, make_company, make_user, warsaw
from tests.membership.factories import make_member


@pytest.mark.parametrize(
    ("deadline", "words"),
    [
        ("2027-01-12 00:29", "past its time 2027-01-12 00:29:00"),
        ("2027-01-13 00:00", "today 2027-01-12 24:00:00"),
        ("2027-01-13 00:01", "tomorrow 2027-01-13 00:01:00"),
        ("2027-01-19 23:59", "in 7 days 2027-01-19 23:59:00"),
    ],
)
def test_a_deadline_says_how_near_it_is_in_warsaw_days(clock, deadline, words):
    clock.move_to(warsaw("2027-01-12 00:30"))

    assert strip_tags(due(warsaw(deadline))).strip() == words


def test_work_that_cannot_wait_comes_before_any_deadline(monkeypatch):
    soon = warsaw("2027-01-12 12:00")

    def urgent(user):
        return [Task("balancing", "")]

    def usual(user):
        return [
            Task("any time", ""),
            Task("later", "", soon + timedelta(1)),
            Task("soon", "", soon),
        ]

    monkeypatch.setattr(navigation, "_task_sources", [usual, urgent])
    monkeypatch.setattr(navigation, "_alert_sources", [urgent])
    labels = [task.label for task in navigation.tasks_of(None)]
    assert labels == ["balancing", "soon", "later", "any time"]


def test_a_column_of_dashes_is_left_out():
    columns = [("Name", lambda row: row[0]), ("Reason", lambda row: row[1]), ("Zero", lambda _: 0)]

    def labels(*rows):
        return without_blank_columns(table("", rows, columns, None)).data["labels"]

    assert labels(("a", ""), ("b", None)) == ["Name", "Zero"]
    assert labels(("a", ""), ("b", "late")) == ["Name", "Reason", "Zero"]


def test_a_staff_list_sorts_by_its_headings_and_labels_its_cells_for_phones(officer):
    for name in ("Alfa S.A.", "Gamma S.A.", "Beta S.A."):
        make_company(name=name)
    page = browser(officer).get("/admin/core/company/?o=-0").text

    assert page.index("Gamma S.A.") < page.index("Beta S.A.") < page.index("Alfa S.A.")
    assert 'aria-sort="descending"' in page
    assert '<td data-label="Country">' in page


def test_a_step_shows_the_facts_of_its_record_and_then_says_what_it_did(db):
    person, client = make_user("finance"), browser(make_user("administrator"))
    step = f"/admin/core/user/{person.pk}/close/"

    assert person.email in client.get(step).text
    [message] = client.post(step, follow=True).context["messages"]
    assert str(message) == f"{AuditEntry.objects.first().summary}."


def test_a_search_leads_with_the_record_that_bears_the_name(officer):
    make_member(name="Żuraw Energia S.A.")
    found = browser(officer).get("/search/?q=zuraw").context["sections"]

    assert len(found) > 1
    assert found[0].title == "Companies"
