from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.models import Resolution
from core.services import resolutions
from instruments import navigation
from instruments.models import DailyResult, IndexValue, Instrument, ListingCalendar, Standard
from instruments.services import listing, suspensions
from instruments.services.tge24 import import_hourly_prices
from tests.helpers import SYSTEM, browser, scan, warsaw
from tests.instruments.factories import adopted_standard, listed_instrument, settled

pytestmark = pytest.mark.usefixtures("db", "clock")

ADMIN = "/admin/instruments"
MONDAY = date(2027, 1, 11)


def page(user, url, form=None):
    client, headers = browser(user), {"Accept-Language": "en"}
    client.cookies["django_language"] = "en"
    if form is None:
        response = client.get(url, headers=headers)
    else:
        response = client.post(url, form, headers=headers, follow=True)
    assert response.status_code == 200
    return response.text


def labels(source, user):
    return [str(task.label) for task in source(user)]


def test_staff_draft_a_standard_and_its_calendar(chair, board):
    terms = {"product": "BASE", "month": 1, "days_before_delivery": 1}
    page(chair, f"{ADMIN}/standard/draft/", terms)
    resolutions.adopt(Resolution.objects.get(), actor=board)
    url = f"{ADMIN}/standard/{Standard.objects.get().pk}/calendar/"
    assert 'value="2027-02-02"' in page(chair, url)
    assert "OTF §10" in page(chair, url, {"first_day": "2027-01-13", "last_day": "2027-02-02"})
    assert "BASE_M-03-27" in page(chair, url, {"first_day": "2027-02-02", "last_day": "2027-02-02"})
    resolutions.adopt(Resolution.objects.get(state="draft"), actor=board)
    calendar = ListingCalendar.objects.get()
    assert "743 MWh" in page(chair, f"{ADMIN}/listingcalendar/{calendar.pk}/")
    assert "month: 1" in page(chair, f"{ADMIN}/standard/{calendar.standard_id}/")


def test_the_chair_suspends_and_the_clearing_house_releases(future, chair, clearing, auditor):
    url = f"{ADMIN}/instrument/{future.pk}/suspend/"
    form = page(chair, url)
    assert "SZO §40.1" in form
    assert "RIF 2015 §5.2" not in form
    page(chair, url, {"ground": "clearing_house", "reason": "<b>Depozyty</b>"})
    [task] = navigation.suspensions_to_end(clearing)
    assert "&lt;b&gt;Depozyty" in page(None, future.suspensions.get().get_absolute_url())
    assert browser(auditor).post(f"{task.url}release/", {"reason": "x"}).status_code == 403
    assert not labels(navigation.suspensions_to_end, chair)

    page(clearing, f"{task.url}release/", {"reason": "Wpłynęły"})
    [task] = navigation.suspensions_to_end(chair)
    page(chair, f"{task.url}resume/", {"reason": "Izba potwierdza"})
    assert Instrument.objects.get().state == "listed"


def test_the_board_overrides_a_price_and_removes_an_idle_series(board):
    idle = listed_instrument("BASE_Y-28", first_trading_day=date(2026, 1, 2))
    listed_instrument("BASE_Y-29")
    url = f"{ADMIN}/dailyresult/{settled(idle, MONDAY, None).pk}/override/"
    assert "set by the Board" in page(board, url, {"price": "1 395,50", "reasons": "Płynność"})
    [task] = navigation.idle_series_to_review(board)
    shown = page(board, task.url)
    assert "BASE_Y-28" in shown
    assert "BASE_Y-29" not in shown
    page(board, f"{ADMIN}/instrument/{idle.pk}/remove/", {"ground": "no_trades", "reason": "Brak"})
    assert "a long time with no trade" in page(None, idle.get_absolute_url())


def test_the_admin_imports_a_file_or_names_its_faults(chair, auditor):
    url, rows = f"{ADMIN}/dailyresult/import/", b"date,code,DKR\n2027-01-11,BASE_Y-28,"
    assert "settlement_price" in page(chair, url)
    assert "Row 2, column “DKR”" in page(chair, url, {"file": scan("a.csv", rows + b"x")})
    assert browser(auditor).post(url, {"file": scan("a.csv", rows + b"1")}).status_code == 403
    assert not DailyResult.objects.exists()
    assert "New results: 1." in page(chair, url, {"file": scan("a.csv", rows + b"1")})


def test_the_chair_is_asked_for_every_missing_price(chair, finance):
    past = listed_instrument("F_TGe24_M-12-26", reference_price=None)
    import_hourly_prices(b"date,price\n2027-01-11 00:00,1", actor=SYSTEM)
    assert not labels(navigation.prices_to_supply, finance)
    reference, final, hours = navigation.prices_to_supply(chair)
    assert past.code in page(chair, reference.url)
    assert "2026-12-30, 2026-12-31" in page(chair, final.url)
    assert "2, 3, 4" in page(chair, hours.url)
    page(chair, f"{final.url}announce/", {"price": "400"})
    assert len(labels(navigation.prices_to_supply, chair)) == 2


def test_the_next_calendar_becomes_a_task_before_its_notice_runs_out(chair, board, clock):
    standard = adopted_standard(month=1)
    assert labels(navigation.calendars_to_draft, chair)
    days = {"first_day": date(2027, 2, 1), "last_day": date(2027, 3, 31)}
    draft = listing.draft_calendar(standard, **days, actor=chair)
    assert not labels(navigation.calendars_to_draft, chair)
    resolutions.adopt(draft, actor=board)
    assert not labels(navigation.calendars_to_draft, chair)
    clock.move_to(warsaw("2027-03-01 12:00"))
    [task] = navigation.calendars_to_draft(chair)
    assert task.deadline == warsaw("2027-03-18 23:59:59.999999")


def test_anyone_reads_and_downloads_the_indices():
    rows = "".join(f"2027-01-11,{hour},100.10\n" for hour in range(1, 25))
    import_hourly_prices(f"date,hour,price\n{rows}".encode(), actor=SYSTEM)
    settled(listed_instrument("C_EUA-20"), MONDAY, "310")
    assert "/indices/history.csv?index=TGe24" in page(None, "/indices/?index=TGe24")
    assert "23:00" in page(None, f"/indices/{IndexValue.objects.get(index='TGe24').pk}/")
    content = browser().get("/indices/history.csv?index=TGe24").getvalue()
    assert content.splitlines()[1:] == [b"2027-01-11;TGe24;100,10"]
    assert browser().get("/indices/history.xlsx?day_from=x").url == "/indices/?day_from=x"


def test_list_pages_have_a_fixed_number_of_queries(chair):
    admin = ["instrument", "suspension", "dailyresult", "standard"]
    urls = ["/instruments/", "/instruments/suspensions/", *(f"{ADMIN}/{name}/" for name in admin)]
    client, counts = browser(chair), []
    client.get(urls[0])
    for year, product in ((28, "BASE"), (29, "PEAK5")):
        adopted_standard(product, year=1)
        series = listed_instrument(f"F_TGe24_Y-00-{year}")
        settled(series, MONDAY, "410")
        suspensions.suspend(series, ground="no_index", reason="Brak indeksu", actor=chair)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(url).status_code for url in urls} == {200}
        counts.append(len(queries))
    assert counts[0] == counts[1]
