from datetime import timedelta

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import AuditEntry
from core.roles import Role
from core.services import notices
from core.ui import navigation
from oversight.models import Report
from oversight.services import register
from tests.cancellations.factories import accepted_case
from tests.helpers import api, browser, make_user, refused
from tests.oversight.report_factories import close_and_report, read_csv
from tests.trading.factories import done, make_trade, open_instrument
from trading.services import powers
from trading.tasks import finish_sessions

PAGES = "/admin/oversight/report/"


@pytest.fixture
def knf(db):
    return make_user(Role.KNF)


@pytest.fixture
def report(clock, chair):
    return register.report_disturbance(
        started_at=timezone.now(), description="Awaria łącza.", actor=chair
    )


def listed(user, query=""):
    return api(user).get(f"/api/v1/reports/{query}").json()["results"]


def test_what_the_apps_tell_an_authority_enters_the_register_by_itself(clock, chair):
    future = open_instrument()
    accepted_case(make_trade(future))
    done(powers.halt(future, reason="Awaria.", actor=chair))

    assert sorted(Report.objects.values_list("recipient", "kind")) == [
        ("clearing", "suspension"), ("knf", "cancellation"), ("knf", "suspension"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("notice", "kind"),
    [("maker_agreement.concluded", "market_maker"), ("a.kind_to_come", "other")],
)
def test_no_notice_to_an_authority_is_left_out(db, notice, kind):
    for role in (Role.KNF, Role.BOARD):
        notices.tell_role(role, notice, _("Done."))

    assert list(Report.objects.values_list("recipient", "kind")) == [("knf", kind)]


def test_each_authority_sees_just_its_own_scope(clock, knf, clearing, auditor, officer):
    trade, ure = make_trade(open_instrument()), make_user(Role.URE)
    close_and_report()
    clock.shift(timedelta(hours=1))
    finish_sessions()
    notices.tell_role(Role.URE, "surveillance.reported", _("Done."))
    scopes = {
        knf: {"orders", "long_codes", "trades", "post_trade"},
        ure: {"suspicion"},
        clearing: {"clearing"},
    }

    everything = listed(auditor)

    for user, kinds in scopes.items():
        routes, pages = api(user), browser(user)
        assert {each["kind"] for each in listed(user)} == kinds
        assert pages.get(PAGES).context["cl"].result_count == len(kinds)
        for each in everything:
            status = 200 if each["kind"] in kinds else 404
            assert routes.get(f"/api/v1/reports/{each['id']}/").status_code == status
            assert pages.get(f"{PAGES}{each['id']}/").status_code == status
            if each["file"] and each["kind"] != "post_trade":
                assert routes.get(each["file"]).status_code == status
    [file] = listed(clearing)
    assert read_csv(api(clearing).get(file["file"]).getvalue())[0]["trade"] == trade.number
    for outsider in (officer, trade.buy_order.placed_by):
        assert api(outsider).get("/api/v1/reports/").status_code == 403
    for route in ("orders", "trades", "order-reports", "short-codes", "invoices", "applications"):
        assert api(ure).get(f"/api/v1/{route}/").status_code == 403
    for user in (knf, clearing):
        assert api(user).get("/api/v1/invoices/").status_code == 403
    assert api(clearing).get("/api/v1/short-codes/").status_code == 403


def test_the_recipients_first_download_is_the_collection(report, knf, auditor, clock):
    [entry] = listed(knf, "?is_collected=false")
    assert "Awaria łącza." in api(auditor).get(entry["file"]).getvalue().decode()
    assert listed(knf, "?is_collected=true") == []
    [task] = navigation.tasks_of(knf)
    assert report.title in browser(knf).get(task.url).text
    assert report.title in browser(knf).get("/admin/").text

    clock.shift(60)
    first = timezone.now()
    browser(knf).get(report.document.get_absolute_url())
    clock.shift(60)
    api(make_user(Role.KNF)).get(entry["file"])

    report.refresh_from_db()
    assert (report.collected_at, report.collected_by) == (first, knf)
    assert AuditEntry.objects.filter(action="report.collect").count() == 1
    assert navigation.tasks_of(knf) == []


def test_staff_chase_a_report_left_for_a_business_day_and_record_its_delivery(report, chair, clock):
    def is_chased():
        return any("KNF has left" in str(task.label) for task in navigation.tasks_of(chair))

    clock.shift(timedelta(days=1))
    assert not is_chased()
    clock.shift(timedelta(days=1))
    assert is_chased()

    browser(chair).post(f"{PAGES}{report.pk}/deliver/", {"reason": "Kurierem."})

    assert not is_chased()
    assert listed(chair)[0]["delivery_note"] == "Kurierem."
    with refused("already_collected"):
        register.record_delivery(report, reason="Again.", actor=chair)


def test_the_chair_reports_a_disturbance_and_an_authority_only_reads(report, chair, knf):
    body = {"started_at": "2027-01-12T11:30:00", "description": "Przerwa.", "market": "eua"}
    route = "/api/v1/reports/disturbance/"

    assert api(knf).post(route, body).status_code == 403
    assert (
        api(knf).post(f"/api/v1/reports/{report.pk}/deliver/", {"reason": "x"}).status_code == 403
    )
    assert api(chair).post(route, body | {"started_at": "2027-01-13T11:30"}).status_code == 400
    assert api(chair).post(route, body).json()["kind"] == "disturbance"
    assert browser(chair).post(f"{PAGES}disturbance/", body).status_code == 302
    assert len(listed(knf, "?kind=disturbance")) == 3


def test_postgres_keeps_an_entry_as_it_was_produced(report):
    for change in (lambda found: found.update(kind="other"), lambda found: found.delete()):
        with pytest.raises(DatabaseError), transaction.atomic():
            change(Report.objects.all())
