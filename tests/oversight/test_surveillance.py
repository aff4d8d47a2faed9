import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from core.models import AuditEntry, Document, Notice
from core.roles import Role
from core.services import resolutions, rulebook
from membership.models import Account
from oversight.detectors.rehearsal import Recording
from oversight.models import Alert, Report, SurveillanceCase
from oversight.selectors.tapes import sessions_to_scan, tapes_of
from oversight.services import surveillance_cases as cases
from oversight.services.surveillance_alerts import limits_on
from oversight.tasks.surveillance import check_ratios, scan_sessions
from tests.brokers.factories import make_broker
from tests.helpers import (
    SYSTEM,
    api,
    at_once,
    browser,
    make_user,
    pdf_text,
    refused,
    task_labels,
    warsaw,
)
from tests.membership.factories import make_member
from tests.trading.factories import done, make_trade, make_trader, open_instrument, place
from trading.matcher import drain
from trading.models import OrderRatio, RatioBreach, Session
from trading.services import conduct, exchange, interventions, orders

REASON = "Transakcje nie zmieniły właściciela <b>instrumentów</b>."


@pytest.fixture
def power(db, clock):
    return open_instrument("BASE_M-03-27")


@pytest.fixture
def suspect(db, clock):
    return make_trader()


def self_trade(instrument, broker):
    trade = make_trade(instrument, buyer=broker, seller=broker)
    scan_sessions()
    return trade


@pytest.fixture
def alert(power, suspect):
    self_trade(power, suspect)
    return Alert.objects.get()


def page(alert, user):
    return browser(user).get(reverse("admin:oversight_alert_change", args=[alert.pk])).text


def test_an_alert_gathers_the_sessions_evidence_until_it_is_taken_up(alert, power, suspect, chair):
    scan_sessions()
    second = self_trade(power, suspect)
    assert Alert.objects.get().trade_ids == [*alert.trade_ids, second.pk]
    assert Notice.objects.filter(kind="surveillance.alerts").count() == 1
    assert "Review new surveillance alerts: 1" in task_labels(chair)
    cases.dismiss_alert(alert, reason=REASON, actor=chair)
    make_trade(power)
    scan_sessions()
    assert "surveillance" not in task_labels(chair)
    self_trade(power, suspect)
    assert [len(each.trade_ids) for each in Alert.objects.all()] == [3, 2]


def test_a_brokerage_may_cross_two_clients_but_not_one_with_itself(power):
    both = (Account.OWN, Account.CLIENT)
    broker = make_broker(make_member(accounts=both), "otf", accounts=[Account.CLIENT])
    for buying_client, count in (("K2", 0), ("K1", 1)):
        place(broker, power, "sell", "400.00", account="client", client_code="K1")
        place(broker, power, "buy", "400.00", account="client", client_code=buying_client)
        scan_sessions()
        assert Alert.objects.count() == count


def test_a_pulled_order_shows_on_the_chart_though_placed_on_an_earlier_day(
    power, suspect, chair, clock
):
    bait = place(suspect, power, "buy", "399.00", 50, validity="expiry")
    clock.move_to(warsaw("2027-01-13 10:00"))
    trade = make_trade(power, volume=2, seller=suspect)
    clock.shift(5)
    done(orders.cancel_order(bait, actor=suspect))
    scan_sessions()
    alert = Alert.objects.get(pattern="pulled_order", member=suspect.company)
    assert (alert.trade_ids, alert.pulled_orders[0]["price"]) == ([trade.pk], "399.00")
    shown = page(alert, chair)
    assert "Largest pulled order: buy 50" in shown
    assert '<circle class="mark"' in shown


def test_orders_that_the_kill_function_took_are_not_pulled(power, suspect):
    place(suspect, power, "buy", "399.00", 50)
    make_trade(power, volume=2, seller=suspect)
    interventions.kill(actor=suspect)
    drain(power.market)
    scan_sessions()
    assert not suspect.company.orders.resting().exists()
    assert not Alert.objects.exists()


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_the_close_is_judged_once_it_has_come_by_the_trades_that_count(
    power, suspect, chair, clock, is_cancelled
):
    make_trade(power, "400.00")
    clock.move_to(warsaw("2027-01-12 13:58"))
    late = make_trade(power, "408.00", buyer=suspect)
    scan_sessions()
    assert not Alert.objects.exists()
    if is_cancelled:
        done(exchange.cancel_trades([late], actor=SYSTEM))
    clock.move_to(warsaw("2027-01-12 14:01"))
    drain(power.market)
    scan_sessions()
    assert not sessions_to_scan().filter(market=power.market).exists()
    assert Alert.objects.count() == (not is_cancelled)
    for alert in Alert.objects.all():
        assert "Settlement price without them: 400.00" in page(alert, chair)


def test_a_stored_breach_of_the_ratios_raises_one_alert(power, suspect, chair):
    own = {"company": suspect.company, "day": date(2027, 1, 11)}
    breach = RatioBreach.objects.create(venue="otf", **own)
    counts = {"orders": 600, "executed_orders": 1, "order_volume": 600, "traded_volume": 1}
    OrderRatio.objects.create(instrument=power, breach=breach, max_by_number=500, **own, **counts)
    check_ratios()
    check_ratios()
    assert "Maximum by number: 500" in page(Alert.objects.get(pattern="ratio"), chair)


def test_a_rehearsal_counts_orders_as_the_stored_ratios_do(power, suspect, clock):
    order = place(suspect, power, "sell", "400.00", 9)
    done(orders.change_order(order, volume=7, actor=suspect))
    recording = Recording()
    recording.immediate_orders.add(place(suspect, power, "buy", "390.00", 4, validity="fak").pk)
    place(make_trader(), power, "buy", "400.00", 3)
    done(orders.cancel_order(order, actor=suspect))
    clock.move_to(warsaw("2027-01-12 14:01"))
    drain(power.market)
    session = Session.objects.get(market=power.market)
    conduct.measure_ratios(session, actor=SYSTEM)
    ((_instrument, tape),) = tapes_of(session)
    recording.deals, recording.steps = tape.deals, tape.steps
    counted = recording.order_counts()[suspect.company_id]
    names = ["orders", "executed_orders", "order_volume", "traded_volume"]
    assert dict(counted) == OrderRatio.objects.values(*names).get(company=suspect.company)


def test_thresholds_are_dated_and_kept_from_members_and_the_public(suspect, chair, board):
    key, tomorrow = "surveillance.close_move_percent", date(2027, 1, 13)
    draft = rulebook.draft_amendment(
        parameter=key, scope="otf", value="0,25", first_day=tomorrow, actor=chair
    )
    resolutions.adopt(draft, actor=board)
    assert limits_on("rtpe", date(2027, 1, 12)).close_move_percent == Decimal("0.5")
    assert limits_on("rtpe", tomorrow).close_move_percent == Decimal("0.25")
    member, staff = api(suspect), api(chair)
    assert key not in member.get("/api/v1/public/rules/").text
    assert key in staff.get("/api/v1/surveillance-thresholds/").text
    for url in ("/api/v1/amendments/", "/api/v1/resolutions/?kind=rule_amendment"):
        assert str(draft.pk) in staff.get(url).text
        assert not [row for row in member.get(url).data["results"] if draft.pk in row.values()]
    assert "Round trips" not in browser(suspect).get(reverse("rules")).text
    assert "Round trips" in browser(chair).get(reverse("rules")).text


def test_a_report_on_power_reaches_knf_and_ure_and_never_the_member(alert, suspect, chair):
    told_before = Notice.objects.filter(company=suspect.company).count()
    case = cases.open_case(alert, actor=chair)
    assert f"case {case.number}" in task_labels(chair)
    cases.add_note(case, text="Uwaga wewnętrzna", actor=chair)
    case = cases.report(case, reason=REASON, actor=chair)
    entries = Report.objects.about(case).values_list("recipient", "kind", "document")
    assert set(entries) == {(to, "suspicion", case.document_id) for to in ("knf", "ure")}
    text = pdf_text(case.document)
    assert all(part in text for part in (REASON, suspect.company.name, "RTPE-000001", "§ 54"))
    assert "Uwaga wewnętrzna" not in text
    file = case.document.get_absolute_url()
    assert browser(make_user(Role.URE)).get(file).status_code == 200
    assert browser(suspect).get(file).status_code == 404
    assert Notice.objects.filter(company=suspect.company).count() == told_before
    assert not Notice.objects.filter(kind__startswith="surveillance", is_public=True).exists()
    trail = AuditEntry.objects.filter(about_type__app_label="oversight")
    assert suspect.company.name not in str(list(trail.values()))
    assert not trail.exclude(company=None).exists()


def test_a_case_has_a_timeline_and_an_evidence_pack(alert, power, chair, auditor):
    make_trade(power)
    case = cases.report(cases.open_case(alert, actor=chair), reason=REASON, actor=chair)
    subject = f"surveillance/{case.pk}/"

    story = api(auditor).get(f"/api/v1/audit/timelines/{subject}").json()["results"]
    pack = browser(auditor).get(f"/audit/evidence/{subject}").getvalue()

    actions = [item["action"] for item in story]
    assert {"alert.raise", "surveillancecase.open", "surveillancecase.report"} < set(actions)
    assert (actions.count("order.entered"), actions.count("trade.concluded")) == (2, 1)
    names = zipfile.ZipFile(io.BytesIO(pack)).namelist()
    assert any(name.startswith(f"documents/{case.document_id}-") for name in names)
    its_page = reverse("admin:oversight_surveillancecase_change", args=[case.pk])
    assert f"/audit/evidence/{subject}" in browser(auditor).get(its_page).text
    assert api(chair).get(f"/api/v1/audit/timelines/{subject}").status_code == 403


def test_a_report_on_a_financial_instrument_goes_to_knf_alone(suspect, board):
    self_trade(open_instrument(), suspect)
    case = cases.open_case(Alert.objects.get(), actor=board)
    case = cases.report(case, reason=REASON, actor=board)
    assert [entry.recipient for entry in Report.objects.about(case)] == ["knf"]
    assert Role.URE not in case.document.roles


def test_a_case_closes_once_with_a_reason_and_then_never_changes(alert, chair, auditor):
    with refused("forbidden"):
        cases.open_case(alert, actor=auditor)
    case = cases.open_case(alert, actor=chair)
    with refused("alert_taken"):
        cases.open_case(alert, actor=chair)
    with refused("forbidden"):
        cases.report(case, reason=REASON, actor=auditor)
    with refused("text_required"):
        cases.dismiss(case, reason=" ", actor=chair)
    cases.dismiss(case, reason=REASON, actor=chair)
    with refused("wrong_state"):
        cases.report(case, reason=REASON, actor=chair)
    for model, change in ((SurveillanceCase, {"reason": "x"}), (Alert, {"trade_ids": []})):
        with pytest.raises(DatabaseError), transaction.atomic():
            model.objects.update(**change)


def test_an_alert_joins_only_a_case_on_its_own_member(alert, power, suspect, chair):
    case = cases.open_case(alert, actor=chair)
    self_trade(power, make_trader())
    self_trade(power, suspect)
    again, strangers = Alert.objects.filter(case=None)
    with refused("unrelated_case"):
        cases.open_case(strangers, case=case, actor=chair)
    url = reverse("admin:oversight_alert_step", args=[again.pk, "join"])
    shown = browser(chair).post(url, {"case": case.pk}, follow=True).text
    assert (case.alerts.count(), shown.count('<figure class="chart">')) == (2, 2)


def test_nobody_but_the_chair_the_board_and_the_auditor_finds_an_alert(
    alert, suspect, chair, auditor, officer, council, clearing
):
    case = cases.open_case(alert, actor=chair)
    routes = [f"/api/v1/alerts/{alert.pk}/", f"/api/v1/surveillance-cases/{case.pk}/"]
    pages = [
        reverse("admin:oversight_alert_changelist") + "?stage=open",
        reverse("admin:oversight_surveillancecase_change", args=[case.pk]),
    ]
    for user in (auditor, suspect, officer, council, clearing):
        client, portal = api(user), browser(user)
        answers = [client.get(url) for url in routes] + [portal.get(url) for url in pages]
        assert [each.status_code == 200 for each in answers] == [user == auditor] * 4


def test_the_routes_take_an_alert_to_a_report(alert, chair):
    client = api(chair)
    (listed,) = client.get("/api/v1/alerts/?is_new=true").data["results"]
    assert (listed["pattern"], listed["thresholds"]) == ("self_trade", {"self_trade_volume": 1})
    opened = client.post(f"/api/v1/alerts/{alert.pk}/open-case/").data
    url = f"/api/v1/surveillance-cases/{opened['id']}/"
    assert client.post(f"{url}note/", {"text": "Uwaga"}).data["notes"][0]["text"] == "Uwaga"
    reported = client.post(f"{url}report/", {"reason": REASON}).data
    assert (reported["state"], bool(reported["report_pdf"])) == ("reported", True)
    assert client.post(f"{url}dismiss/", {"reason": REASON}).status_code == 409


@pytest.mark.django_db(transaction=True)
def test_two_who_report_at_once_make_one_report(alert, chair, board):
    case = cases.open_case(alert, actor=chair)
    at_once(*(lambda by=by: cases.report(case, reason=REASON, actor=by) for by in (chair, board)))
    assert Document.objects.about(case).count() == 1
    assert Report.objects.about(case).count() == 2
