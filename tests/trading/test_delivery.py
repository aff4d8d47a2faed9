import csv
import io
from datetime import date

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse
from openpyxl import load_workbook

from core.models import Notice
from core.services import documents
from core.ui.navigation import tasks_of
from core.venues import Market
from tests.helpers import SYSTEM, api, at_once, browser, refused, warsaw
from tests.membership.delivery_factories import give_code
from tests.trading.factories import done, make_trade, make_trader, open_instrument
from trading.models import DeliverySchedule, ScheduleLine
from trading.services import delivery, exchange
from trading.tasks import issue_delivery_schedules

WEDNESDAY = date(2027, 3, 10)


@pytest.fixture
def trade(buyer, seller):
    """`trade(code, volume)` between members whose units and codes are B and S."""
    for market in (Market.RTPE, Market.RTPG):
        give_code(buyer.company, "B", market)
        give_code(seller.company, "S", market)

    def make(code, volume, **parties):
        parties = {"buyer": buyer, "seller": seller} | parties
        return make_trade(open_instrument(code), volume=volume, **parties)

    return make


def issue(day=WEDNESDAY, market="rtpe"):
    return delivery.issue(market=market, day=day, actor=SYSTEM)


def rows(schedule, code):
    text = documents.content_of(schedule.file).decode("utf-8-sig")
    return [row for row in csv.DictReader(io.StringIO(text), delimiter=";") if row["kod"] == code]


def net(schedule, code):
    return [int(row["saldo_mw"]) for row in rows(schedule, code)]


def test_base_peak_and_off_peak_of_every_period_net_hour_by_hour(trade, buyer, seller):
    trade("BASE_Q-2-27", 50)
    trade("BASE_M-03-27", 10)
    trade("PEAK5_W-10-27", 4, buyer=seller, seller=buyer)
    trade("OFFPEAK_M-03-27", 1)
    trade("F_TGe24_M-03-27", 7)
    schedule = issue()
    assert net(schedule, "B") == [11] * 7 + [6] * 15 + [11] * 2
    assert net(schedule, "S") == [-11] * 7 + [-6] * 15 + [-11] * 2
    assert net(issue(date(2027, 3, 13)), "B") == [11] * 24


def test_power_days_have_23_and_25_hours(trade):
    trade("BASE_M-03-27", 2)
    trade("BASE_M-10-27", 3)
    spring, autumn = (rows(issue(day), "B") for day in (date(2027, 3, 28), date(2027, 10, 31)))
    assert (len(spring), len(autumn)) == (23, 25)
    assert [row["poczatek"][11:] for row in spring[1:3]] == ["01:00+01:00", "03:00+02:00"]
    assert [row["poczatek"][11:] for row in autumn[2:4]] == ["02:00+02:00", "02:00+01:00"]


def test_a_gas_day_runs_from_six_to_six_into_the_next_month(trade):
    trade("GAS_BASE_M-03-27", 5)
    trade("GAS_BASE_M-04-27", 9)
    hours = rows(issue(date(2027, 3, 31), "rtpg"), "B")
    assert {row["saldo_mw"] for row in hours} == {"5"}
    assert hours[0]["poczatek_utc"] == "2027-03-31T04:00Z"
    assert hours[-1]["poczatek"] == "2027-04-01T05:00+02:00"
    assert net(issue(date(2027, 3, 27), "rtpg"), "B") == [5] * 23


def test_a_shared_unit_is_netted_but_each_member_sees_only_its_own_part(trade, buyer):
    borrower = make_trader()
    give_code(borrower.company, "B", lender=buyer.company.name)
    trade("BASE_M-03-27", 10)
    trade("BASE_W-10-27", 3, buyer=borrower)
    schedule = issue()
    assert net(schedule, "B") == [13] * 24
    client = api(borrower)
    for route in ("schedule-lines", "delivery-forecasts"):
        (own,) = client.get(f"/api/v1/{route}/?market=rtpe&day={WEDNESDAY}").data["results"]
        assert (own["code"], own["net_mw"]) == ("B", [3] * 24)
    assert client.get("/api/v1/delivery-schedules/").status_code == 403
    portal = browser(borrower)
    assert portal.get(schedule.file.get_absolute_url()).status_code == 404
    assert (
        portal.get(schedule.lines.get(company=buyer.company).get_absolute_url()).status_code == 404
    )


def test_a_cancelled_trade_brings_a_new_version_which_must_be_sent_again(trade, chair, buyer):
    trade("BASE_M-03-27", 10)
    wrong = trade("BASE_W-10-27", 3)
    first = delivery.record_sending(issue(), reference="PSE/1", actor=chair)
    assert issue() == first
    done(exchange.cancel_trades([wrong], actor=SYSTEM))
    issue_delivery_schedules()
    second, first = DeliverySchedule.objects.all()
    assert (first.state, net(first, "B")[0], second.revision) == ("replaced", 13, 2)
    assert net(second, "B") == [10] * 24
    assert any("version 2" in str(task.label) for task in tasks_of(chair))
    assert Notice.objects.filter(kind="delivery.changed", role="chair").exists()
    assert Notice.objects.filter(kind="delivery.schedule", company=buyer.company).count() == 2
    with refused("wrong_state"):
        delivery.record_sending(first, actor=chair)
    with pytest.raises(DatabaseError), transaction.atomic():
        ScheduleLine.objects.update(code="X")


def test_a_delivery_with_no_code_is_named_and_not_dropped(trade):
    stray = make_trader()
    trade("BASE_M-03-27", 10, buyer=stray)
    assert net(issue(), f"BRAK KODU: {stray.company.code}") == [10] * 24
    told = Notice.objects.filter(kind="delivery.no_code").values_list("role", flat=True)
    assert set(told) == {"chair", "clearing"}
    give_code(stray.company, "NEW", first_day=WEDNESDAY)
    assert net(issue(), "NEW") == [10] * 24


def test_the_sweep_issues_tomorrows_schedule_once_and_not_before_its_time(trade, clock):
    trade("BASE_M-03-27", 10)
    clock.move_to(warsaw("2027-02-28 14:14:59"))
    issue_delivery_schedules()
    assert not DeliverySchedule.objects.exists()
    clock.shift(1)
    issue_delivery_schedules()
    issue_delivery_schedules()
    assert DeliverySchedule.objects.get().day == date(2027, 3, 1)


def test_only_operators_issue_and_only_what_is_delivered(trade, chair, finance):
    trade("BASE_M-03-27", 10)
    url, body = "/api/v1/delivery-schedules/", {"market": "rtpe", "day": WEDNESDAY}
    client = api(chair)
    assert api(finance).post(url, body).status_code == 403
    assert client.post(url, body | {"day": "2027-04-01"}).status_code == 409
    assert client.post(url, body | {"day": "9999-12-31"}).status_code == 400
    issued = client.post(url, body).data
    assert client.get(issued["file"]).status_code == 200
    assert client.post(f"{url}{issued['id']}/send/", {"reference": "1"}).data["state"] == "sent"


def test_the_pages_show_the_hours_and_give_a_workbook(trade, chair, buyer):
    trade("BASE_M-03-27", 10)
    day = {"market": "rtpe", "day": WEDNESDAY}
    url = reverse("admin:trading_deliveryschedule_list_step", args=["issue"])
    assert buyer.company.name in browser(chair).post(url, day, follow=True).text
    portal = browser(buyer)
    assert "2027-03-10" in portal.get(reverse("schedule-line-list")).text
    line = ScheduleLine.objects.get(company=buyer.company)
    assert "24 (23:00)" in portal.get(line.get_absolute_url()).text
    file = portal.post(reverse("schedule-line-list-step", args=["forecast"]), day)
    _headings, *hours = load_workbook(io.BytesIO(file.content)).active.values
    assert [(hour[0], hour[-1]) for hour in hours] == [("B", 10)] * 24


@pytest.mark.django_db(transaction=True)
def test_two_who_issue_at_once_get_one_schedule(trade):
    trade("BASE_M-03-27", 10)
    assert at_once(issue, issue) == [DeliverySchedule.objects.get()] * 2
