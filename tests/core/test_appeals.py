from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from core.appeals import is_final, is_open_to_appeal, is_overturned, is_under_appeal
from core.calendar import days_after, end_of_day
from core.models import Appeal, Document, Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import appeals, resolutions
from core.ui.navigation import tasks_of
from tests.core.factories import DRAFTERS, draft, rename
from tests.helpers import START, api, at_once, browser, make_user, pdf_text, refused, scan

pytestmark = pytest.mark.usefixtures("clock")
INSTANT = timedelta(microseconds=1)
# Seven days from Tuesday 12 January.
DEADLINE = end_of_day(date(2027, 1, 19))


def undo(overturned, decision, actor):
    overturned.company.short_name = decision.number
    overturned.company.save()


CONTESTABLE = ResolutionKind(
    "test_contestable",
    "Test",
    DRAFTERS,
    rename,
    overturn=undo,
    appeal_decide_by=lambda resolution, filed_at: days_after(filed_at, 14),
)


@pytest.fixture
def member(db):
    return make_user()


@pytest.fixture
def adopted(member, officer, board):
    waiting = draft(officer, CONTESTABLE, member.company, appeal_days=7, appeal_basis="OTF §98.4")
    return resolutions.adopt(waiting, actor=board)


@pytest.fixture
def served(adopted, officer):
    return resolutions.record_delivery(adopted, actor=officer)


@pytest.fixture
def appeal(served, member):
    return appeals.file(served, grounds="Zapłaciliśmy w terminie.", actor=member)


def test_an_appeal_is_in_time_until_the_last_instant_of_its_period(clock, served, member):
    clock.move_to(DEADLINE + INSTANT)
    assert (is_final(served), is_open_to_appeal(served)) == (True, False)
    with refused("appeal_late") as caught:
        appeals.file(served, grounds="Nie.", actor=member)
    assert caught.value.rule == "OTF §98.4"

    clock.move_to(DEADLINE)
    assert (is_final(served), is_open_to_appeal(served)) == (False, True)
    appeal = appeals.file(served, grounds="Nie.", actor=member)
    assert (appeal.number, appeal.decide_by) == ("OD/1/2027", end_of_day(date(2027, 2, 2)))
    clock.shift(timedelta(days=90))
    assert (is_final(served), is_under_appeal(served)) == (False, True)


def test_the_period_does_not_run_until_delivery(clock, adopted, member, officer):
    clock.shift(timedelta(days=90))
    assert not is_final(adopted)
    assert f"Serve resolution 1/2027 on {member.company}" in [t.label for t in tasks_of(officer)]
    assert appeals.file(adopted, grounds="Nie.", actor=member).resolution.delivered_at


def test_the_company_is_reminded_of_its_right_while_it_lasts(clock, adopted, member, officer):
    def reminders():
        return [t.deadline for t in tasks_of(member) if t.url == adopted.get_absolute_url()]

    assert reminders() == [None]
    resolutions.record_delivery(adopted, actor=officer)
    clock.move_to(DEADLINE)
    assert reminders() == [DEADLINE]
    clock.shift(INSTANT)
    assert reminders() == []


def test_a_letter_counts_from_its_receipt(clock, served, officer):
    clock.shift(timedelta(days=9))
    letter = {"grounds": "Nie.", "scan": scan(), "actor": officer}
    with refused("appeal_late"):
        appeals.record_letter(served, received_at=DEADLINE + INSTANT, **letter)
    with refused("receipt_time"):
        appeals.record_letter(served, received_at=START - INSTANT, **letter)
    appeal = appeals.record_letter(served, received_at=DEADLINE, **letter)
    assert (appeal.filed_at, Document.objects.about(appeal).count()) == (DEADLINE, 1)


def test_only_the_companys_representative_appeals_and_only_once(served, member, officer):
    for stranger in (make_user(), officer):
        with refused("forbidden"):
            appeals.file(served, grounds="Nie.", actor=stranger)
    with refused("not_representative"):
        colleague = make_user(company=member.company, is_representative=False)
        appeals.file(served, grounds="Nie.", actor=colleague)
    with refused("text_required"):
        appeals.file(served, grounds=" ", actor=member)
    appeals.withdraw(appeals.file(served, grounds="Nie.", actor=member), actor=member)
    assert is_final(served)
    with refused("already_appealed"):
        appeals.file(served, grounds="Nie.", actor=member)


def test_a_resolution_with_no_appeal_is_final_at_once(member, officer, board):
    waiting = draft(officer, company=member.company)
    assert not is_final(waiting)
    adopted = resolutions.adopt(waiting, actor=board)
    assert is_final(adopted)
    with refused("not_appealable"):
        appeals.file(adopted, grounds="Nie.", actor=member)


def test_an_allowed_appeal_undoes_the_resolution(appeal, served, council, board):
    with refused("forbidden"):
        appeals.decide(appeal, overturn=True, reasons="Racja.", actor=board)
    with refused("reasons_required"):
        appeals.decide(appeal, overturn=True, reasons=" ", actor=council)
    decided = appeals.decide(appeal, overturn=True, reasons="Racja.", actor=council)

    assert (decided.state, decided.company.short_name) == ("allowed", "RN/1/2027")
    assert (is_overturned(served), is_final(served)) == (True, False)
    text = pdf_text(Document.objects.about(decided.decision).get())
    assert "Rady Nadzorczej" in text
    assert "uchyla się uchwałę Zarządu nr 1/2027 z dnia 12 stycznia 2027 r." in text


def test_a_dismissed_appeal_makes_the_resolution_final_for_good(appeal, served, council, member):
    decided = appeals.decide(appeal, overturn=False, reasons="Brak racji.", actor=council)
    assert (decided.state, decided.company.short_name, is_final(served)) == ("dismissed", "+", True)
    with refused("wrong_state"):
        appeals.withdraw(appeal, actor=member)
    with pytest.raises(DatabaseError), transaction.atomic():
        Appeal.objects.update(state="allowed")


def test_a_question_can_put_off_the_decision_and_waits_for_an_answer(appeal, council, member):
    with refused("date_too_early"):
        appeals.ask(appeal, question="Dowód?", decide_on=date(2027, 1, 25), actor=council)
    appeals.ask(appeal, question="Dowód?", decide_on=date(2027, 2, 9), actor=council)
    url = appeal.get_absolute_url()
    assert [t.deadline for t in tasks_of(member) if t.url == url] == [end_of_day(date(2027, 2, 9))]

    page = browser(member).post(f"{url}explain/", {"text": "Oto <b>on</b>."}, follow=True)
    assert "Oto &lt;b&gt;on&lt;/b&gt;." in page.text
    assert url not in [task.url for task in tasks_of(member)]


@pytest.mark.django_db(transaction=True)
def test_two_councillors_at_once_give_one_decision(appeal, council):
    other = make_user(Role.COUNCIL)
    results = at_once(
        lambda: appeals.decide(appeal, overturn=True, reasons="Tak.", actor=council),
        lambda: appeals.decide(appeal, overturn=False, reasons="Nie.", actor=other),
    )
    assert sorted(getattr(result, "code", "") for result in results) == ["", "wrong_state"]
    assert Resolution.objects.filter(body="council").count() == 1


def test_an_appeal_through_the_portal_and_the_admin(served, member, council):
    form = {"grounds": "Niesłusznie.", "scan": scan()}
    filed = browser(member).post(reverse("resolution-step", args=[served.pk, "appeal"]), form)
    assert "Niesłusznie." in browser(member).get(filed.url).text
    assert "OD/1/2027" in browser(member).get(served.get_absolute_url()).text
    assert browser(make_user()).get(filed.url).status_code == 404

    [task] = tasks_of(council)
    page = browser(council).post(f"{task.url}allow/", {"reasons": "Racja."}, follow=True)
    assert "RN/1/2027" in page.text
    assert (is_overturned(served), tasks_of(council)) == (True, [])


def test_an_appeal_through_the_api(served, member, council):
    filed = api(member).post(f"/api/v1/resolutions/{served.pk}/appeal/", {"grounds": "Nie."})
    assert (filed.status_code, filed.data["state"]) == (201, "filed")
    url = f"/api/v1/appeals/{filed.data['id']}/"
    assert api(make_user()).get(url).status_code == 404
    explained = api(member).post(f"{url}explain/", {"text": "Bo tak."})
    assert explained.data["explanations"][0]["text"] == "Bo tak."
    unsaid = api(council).post(f"{url}decide/", {"reason": "Racja."}, format="multipart")
    assert unsaid.status_code == 400
    decision = {"overturn": False, "reason": "Brak racji."}
    assert api(member).post(f"{url}decide/", decision).status_code == 403
    assert api(council).post(f"{url}decide/", decision).data["state"] == "dismissed"
