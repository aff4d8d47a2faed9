from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.tables import limits
from instruments.models import DailyResult
from tests.helpers import api, make_user, scan
from tests.instruments.factories import adopted_standard, listed_instrument, settled

pytestmark = pytest.mark.usefixtures("db", "clock")

MONDAY = date(2027, 1, 11)
RESULTS = b"date,instrument,DKR\n2027-01-11,BASE_Y-28,410.50\n"
WHY = {"reason": "Powód"}


def post(user, route, body=None, status=201):
    response = api(user).post(f"/api/v1/{route}", body)
    assert response.status_code == status, response.json()
    return response.json()


def get(user, route):
    return api(user).get(f"/api/v1/{route}").json()


def upload(user, route, content, **headers):
    body = {"file": scan("plik.csv", content)}
    return api(user).post(f"/api/v1/imports/{route}/", body, "multipart", headers=headers)


def test_a_series_goes_from_its_standard_to_its_removal(chair, board, clearing):
    def adopt(draft):
        post(board, f"resolutions/{draft['id']}/adopt/", status=200)

    adopt(post(chair, "standards/", {"product": "F_TGe24", "series_ahead": {"year": 1}}))
    standard = get(chair, "standards/")["results"][0]["id"]
    days = {"first_day": "2027-02-01", "last_day": "2027-02-28"}
    adopt(post(chair, f"standards/{standard}/calendar/", days))
    assert get(chair, "listing-calendars/")["results"][0]["instruments"] == ["F_TGe24_Y-00-28"]

    series = "series/F_TGe24_Y-00-28/"
    assert post(chair, f"{series}announce/", {"price": "400"})["price"] == "400.00"
    change = {"last_trading_day": "2027-12-20", "reason": "Święta"}
    adopt(post(chair, f"{series}trading-days/", change))
    stop = post(chair, f"{series}suspend/", {"ground": "clearing_house", **WHY})
    assert get(None, "public/instrument-suspensions/?is_in_force=true")["results"] == [stop]
    steps = f"instrument-suspensions/{stop['id']}/"
    assert post(chair, f"{steps}resume/", WHY, 409)["rule"] == "SZO §40.2"
    post(clearing, f"{steps}release/", WHY, 200)
    assert post(chair, f"{steps}resume/", WHY, 200)["ended_at"]
    post(board, f"{series}remove/", {"ground": "safety", **WHY}, 200)

    shown = get(None, "public/series/f_tge24_y-00-28/")
    assert (shown["state"], shown["contract_size"]) == ("removed", 8784)
    assert shown["last_trading_day"] == "2027-12-20"


def test_members_and_auditors_read_but_decide_nothing(future, auditor):
    result, standard = settled(future, MONDAY, "410"), adopted_standard(month=1)
    steps = {
        "standards/": {"product": "BASE"},
        f"standards/{standard.pk}/calendar/": {"first_day": MONDAY, "last_day": MONDAY},
        "peak-days/": {"day": MONDAY, "is_peak_day": False, **WHY},
        f"series/{future}/announce/": {"price": "1"},
        f"series/{future}/trading-days/": {"reason": "Powód"},
        f"series/{future}/suspend/": {"ground": "no_index", **WHY},
        f"series/{future}/remove/": {"ground": "safety", **WHY},
        f"daily-results/{result.pk}/override/": {"price": "1", "reason": "Powód"},
    }
    for user in (make_user(), auditor):
        assert get(user, f"series/{future}/")["last_settlement_price"] == "410.00"
        for route, body in steps.items():
            post(user, route, body, 403)
        assert upload(user, "results", RESULTS).status_code == 403
    assert api().get("/api/v1/series/").status_code == 401


def test_the_board_overrides_a_price(future, board):
    route = f"daily-results/{settled(future, MONDAY, '410').pk}/override/"
    shown = post(board, route, {"price": "405", "reason": "Niska płynność"}, 200)
    assert (shown["settlement_price"], shown["computed_price"]) == ("405.00", "410.00")


def test_idle_series_are_listed(future, board):
    idle = listed_instrument("BASE_Y-28", first_trading_day=date(2026, 1, 2))
    assert [each["code"] for each in get(board, "series/?is_idle=true")["results"]] == [idle.code]


def test_an_import_reports_what_it_loaded_and_honours_its_key(chair):
    first, repeat = (upload(chair, "results", RESULTS, idempotency_key="k") for _ in range(2))
    assert first.json() == repeat.json()
    assert first.json()["facts"]["results_added"] == 1
    found = get(chair, "daily-results/?instrument=BASE_Y-28&day_from=2027-01-11")["results"]
    assert found[0]["settlement_price"] == "410.50"


def test_a_refused_import_lists_its_problems(chair, monkeypatch):
    response = upload(chair, "results", RESULTS + b"2027-01-08,BASE_Y-28,abc")
    assert (response.status_code, response.json()["code"]) == (400, "invalid_rows")
    assert [(each["row"], each["column"]) for each in response.json()["problems"]] == [(3, "DKR")]
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    assert upload(chair, "results", RESULTS).json()["code"] == "file_too_large"
    assert not DailyResult.objects.exists()


def test_imported_hours_give_a_public_index(chair):
    rows = "".join(f"2027-01-11,{hour},100.10\n" for hour in range(1, 25))
    upload(chair, "hourly-prices", f"date,hour,price\n{rows}2027-01-12,1,5".encode())
    value = {"index": "TGe24", "day": "2027-01-11", "value": "100.10"}
    assert get(None, "public/indices/?index=TGe24")["results"] == [value]
    assert (
        get(None, "public/hourly-prices/?is_complete=false")["results"][0]["missing_hours"][0] == 2
    )
    assert b"2027-01-11;TGe24;100,10" in api().get("/api/v1/public/indices/history/").getvalue()
    assert get(None, "public/indices/history/?file_format=pdf")["code"] == "unknown_format"


def test_a_public_download_leaves_out_a_delayed_result(future):
    settled(future, date(2027, 1, 8), "405")
    settled(future, MONDAY, "410", is_published=False)
    for url in (
        f"/api/v1/public/series/{future}/history/",
        f"/instruments/{future.pk}/history.csv",
    ):
        content = api().get(url).getvalue()
        assert b"405,00" in content
        assert b"410,00" not in content


@pytest.mark.parametrize("route", ["series", "daily-results", "standards"])
def test_a_list_has_a_fixed_number_of_queries(route, chair):
    client, counts = api(chair), []
    client.get(f"/api/v1/{route}/")
    for product in ("BASE", "PEAK5"):
        adopted_standard(product, year=1)
        settled(listed_instrument(f"{product}_Y-28"), MONDAY, "410")
        with CaptureQueriesContext(connection) as queries:
            assert len(client.get(f"/api/v1/{route}/").json()["results"]) == len(counts) + 1
        counts.append(len(queries))
    assert counts[0] == counts[1]
