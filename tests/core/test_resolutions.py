from datetime import timedelta

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse
from django.utils import timezone

from core import selectors
from core.models import AuditEntry, Document, Email, Resolution
from core.roles import Role
from core.services import resolutions
from tests.core.factories import REASONED, REDACTED, draft
from tests.helpers import (
    api,
    at_once,
    browser,
    make_user,
    pdf_text,
    refused,
    warsaw,
)


def test_adoption_numbers_applies_and_issues_a_pdf(clock, officer, board):
    member = make_user()
    adopted = resolutions.adopt(draft(officer, company=member.company), actor=board)

    member.company.refresh_from_db()
    assert (adopted.state, adopted.number, member.company.short_name) == ("adopted", "1/2027", "+")
    text = pdf_text(Document.objects.about(adopted).get())
    assert "Uchwała nr 1/2027" in text
    assert "z dnia 12 stycznia 2027 r." in text
    assert "Zażółć gęślą jaźń." in text
    assert Email.objects.get().to == member.email
    assert [e.action for e in selectors.history_of(member.company)] == [
        "resolution.draft",
        "resolution.adopt",
    ]


def test_half_past_midnight_in_warsaw_belongs_to_the_new_year(clock, officer, board):
    clock.move_to(warsaw("2027-12-31 23:30"))
    last = resolutions.adopt(draft(officer), actor=board)
    clock.move_to(warsaw("2028-01-01 00:30"))
    first = resolutions.adopt(draft(officer), actor=board)

    assert (last.number, first.number) == ("1/2027", "1/2028")


def test_only_the_deciding_body_adopts_and_never_the_drafter(officer, board, council):
    own = draft(board)
    with refused("own_draft"):
        resolutions.adopt(own, actor=board)
    for other in (officer, council):
        with refused("forbidden"):
            resolutions.adopt(own, actor=other)
    assert resolutions.adopt(own, actor=make_user(Role.BOARD)).state == "adopted"


def test_the_supervisory_board_has_its_own_numbers(clock, officer, board, council):
    resolutions.adopt(draft(officer), actor=board)
    assert resolutions.adopt(draft(officer, body="council"), actor=council).number == "RN/1/2027"


def test_a_refusal_while_applying_leaves_no_trace_and_no_gap(clock, officer, board):
    doomed = draft(officer, terms={"refuse": True})
    with refused("changed_meanwhile"):
        resolutions.adopt(doomed, actor=board)

    doomed.refresh_from_db()
    assert (doomed.state, Document.objects.count()) == ("draft", 0)
    assert resolutions.adopt(draft(officer), actor=board).number == "1/2027"


def test_a_kind_that_needs_reasons_is_refused_without(officer):
    with refused("reasons_required"):
        draft(officer, REASONED, reasons=" ")
    assert draft(officer, REASONED, reasons="Bo tak.").state == "draft"


def test_a_record_has_one_draft_until_it_is_discarded(officer, board):
    first = draft(officer)
    with refused("draft_exists"):
        draft(officer, company=first.company)
    with refused("forbidden"):
        resolutions.discard(first, reason="nie", actor=make_user(Role.OFFICER))
    resolutions.discard(first, reason="nie", actor=board)
    assert draft(officer, company=first.company).state == "draft"


@pytest.mark.django_db(transaction=True)
def test_two_adoptions_at_once_give_one_decision_and_one_pdf():
    waiting = draft(make_user(Role.OFFICER))
    first, second = make_user(Role.BOARD), make_user(Role.BOARD)

    results = at_once(
        lambda: resolutions.adopt(waiting, actor=first),
        lambda: resolutions.adopt(waiting, actor=second),
    )

    assert sorted(getattr(result, "code", "adopted") for result in results) == [
        "adopted",
        "wrong_state",
    ]
    assert Document.objects.count() == 1
    assert AuditEntry.objects.filter(action="resolution.adopt").count() == 1


def test_postgres_refuses_to_change_an_adopted_resolution(officer, board):
    resolutions.adopt(draft(officer), actor=board)
    for change in (
        lambda: Resolution.objects.update(reasons="inne"),
        lambda: Resolution.objects.update(state="draft"),
        lambda: Resolution.objects.all().delete(),
    ):
        with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
            change()


def test_the_companys_download_delivers_and_starts_the_appeal_period(clock, officer, board):
    member = make_user()
    adopted = resolutions.adopt(draft(officer, company=member.company, appeal_days=30), actor=board)
    url = Document.objects.get().get_absolute_url()

    browser(officer).get(url)
    adopted.refresh_from_db()
    assert adopted.delivered_at is None

    clock.move_to(warsaw("2027-01-14 09:00"))
    assert browser(member).get(url).status_code == 200
    clock.shift(timedelta(days=3))
    assert browser(member).get(url).status_code == 200
    adopted.refresh_from_db()
    assert adopted.delivered_at == warsaw("2027-01-14 09:00")
    # The thirtieth day is Saturday 13 February.
    assert adopted.appeal_deadline == warsaw("2027-02-15 23:59:59.999999")


def test_a_delivery_lies_between_the_adoption_and_now(clock, officer, board):
    adopted = resolutions.adopt(draft(officer), actor=board)
    for offset in (timedelta(days=-1), timedelta(seconds=1)):
        with refused("delivery_time"):
            resolutions.record_delivery(
                adopted, delivered_at=timezone.now() + offset, actor=officer
            )
    resolutions.record_delivery(adopted, delivered_at=timezone.now(), actor=officer)
    with refused("already_delivered"):
        resolutions.record_delivery(adopted, actor=officer)


def test_each_reader_gets_only_their_own_copy(officer, board, auditor):
    member, stranger = make_user(), make_user()
    adopted = resolutions.adopt(draft(officer, REDACTED, member.company), actor=board)
    route = f"/api/v1/resolutions/{adopted.pk}/"

    def text_for(user):
        client = api(user)
        return pdf_text(client.get(client.get(route).json()["pdf"]).getvalue())

    assert "tajne" in text_for(auditor)
    assert "tajne" not in text_for(member)
    assert api(stranger).get(route).status_code == 404
    complete = Document.objects.order_by("id").first()
    assert browser(member).get(complete.get_absolute_url()).status_code == 404
    assert api().get("/api/v1/public/resolutions/").json()["results"] == []


def test_a_member_does_not_see_a_draft(officer):
    member = make_user()
    waiting = draft(officer, company=member.company)
    assert browser(member).get(waiting.get_absolute_url()).status_code == 404
    assert api(member).get("/api/v1/resolutions/").json()["results"] == []


def test_the_board_adopts_in_the_admin_and_a_stale_page_gets_a_message(officer, board):
    waiting = draft(officer)
    url = reverse("admin:core_resolution_step", args=[waiting.pk, "adopt"])
    assert "Adopt or discard" in browser(board).get("/admin/").text

    assert browser(officer).post(url).status_code == 403
    assert "The resolution is adopted." in browser(board).post(url, follow=True).text
    assert "not available now" in browser(board).post(url, follow=True).text
    assert Document.objects.count() == 1


def test_the_board_adopts_through_the_api(officer, board):
    route = f"/api/v1/resolutions/{draft(officer).pk}/adopt/"

    assert api(officer).post(route).json()["code"] == "forbidden"
    assert api(board).post(route).json()["state"] == "adopted"
    again = api(board).post(route)
    assert (again.status_code, again.json()["code"]) == (409, "wrong_state")


def test_users_text_stays_text_in_the_page_and_the_pdf(officer, board):
    markup = '<img src="file:///etc/hostname"><b>x</b>'
    adopted = resolutions.adopt(draft(officer, reasons=markup), actor=board)

    page = browser(board).get(reverse("admin:core_resolution_change", args=[adopted.pk])).text
    assert markup not in page
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert markup in pdf_text(Document.objects.get())
