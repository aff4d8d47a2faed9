import json
import logging
import re
from datetime import timedelta

import pytest
import redis
from celery import signals
from django.db import OperationalError, connection
from django.utils import timezone

from core.roles import Role
from core.services import emails, logins
from core.ui import navigation
from core.venues import Market
from tests.helpers import api, browser, make_user
from tests.trading.factories import make_trader, open_instrument
from tge_site.celery import app
from tge_site.monitoring import heartbeats, logs, readiness
from trading.matcher import drain
from trading.matcher.service import MatchingService
from trading.services import orders

HEALTH, READY = "/api/v1/public/health/", "/api/v1/public/ready/"
METRICS = "/api/v1/metrics/"
SAMPLE = re.compile(r'(tge_[a-z_]+(?:\{[a-z]+="[\w.]+"\})?) (\+Inf|-?[0-9.]+)')


class Redis:
    def __init__(self):
        self.is_up, self.stored = True, {}

    def hset(self, key, name, value):
        self.hgetall(key)[name.encode()] = value.encode()

    def hgetall(self, key):
        if not self.is_up:
            raise redis.ConnectionError
        return self.stored


@pytest.fixture(autouse=True)
def store(monkeypatch, settings, tmp_path):
    settings.MEDIA_ROOT, settings.DEMO = tmp_path / "files", False
    store = Redis()
    monkeypatch.setattr(heartbeats, "client", lambda: store)
    return store


@pytest.fixture
def scrape(administrator):
    client = api(administrator)

    def scrape():
        response = client.get(METRICS, headers={"Accept": "text/plain;version=0.0.4"})
        assert response["Content-Type"].startswith("text/plain; version=0.0.4")
        lines = [line for line in response.text.splitlines() if not line.startswith("# ")]
        return {match[1]: float(match[2]) for match in map(SAMPLE.fullmatch, lines)}

    return scrape


def no_database(*query):
    raise OperationalError("connection refused")


def test_health_needs_no_database():
    assert browser().get(HEALTH, headers={"Accept": "text/html"}).json() == {"alive": True}


def test_readiness_names_what_is_missing(db, settings, tmp_path, monkeypatch):
    def missing():
        response = browser().get(READY)
        found = [name for name, is_well in response.json().items() if not is_well]
        assert response.status_code == (503 if found else 200)
        return found

    assert missing() == []
    with connection.execute_wrapper(no_database):
        assert missing() == ["ready", "database", "migrations"]
    settings.MEDIA_ROOT = tmp_path / "not mounted" / "files"
    assert missing() == ["ready", "files"]
    monkeypatch.setattr(readiness, "known_migrations", lambda: {"core.9999_next"})
    assert missing() == ["ready", "migrations", "files"]


def test_a_route_asks_for_a_repeat_while_the_database_is_away(chair):
    client = api(chair)

    with connection.execute_wrapper(no_database):
        response = client.get("/api/v1/orders/")

    assert (response.status_code, response["Retry-After"]) == (503, "1")
    assert response.json()["code"] == "unavailable"


def test_metrics_need_an_administrator_or_the_scrapers_secret(administrator, chair, settings):
    def status(secret):
        return browser().get(METRICS, headers={"Authorization": f"Bearer {secret}"}).status_code

    assert [api(u).get(METRICS).status_code for u in (administrator, chair)] == [200, 403]
    assert status("") == 401
    settings.METRICS_TOKEN = "scraper"
    assert (status("scraper"), status("other")) == (200, 401)
    assert browser().get("/api/v1/logins/", HTTP_AUTHORIZATION="Bearer scraper").status_code == 401


def test_matcher_lag_is_the_age_of_the_oldest_waiting_command(clock, scrape):
    instrument, broker = open_instrument(), make_trader()
    label = f'{{market="{instrument.market}"}}'
    for _ in range(2):
        orders.enter_order(actor=broker, instrument=instrument, side="buy", price=400, volume=1)
        clock.shift(3.5)

    before = scrape()
    drain()
    after = scrape()

    assert before[f"tge_matcher_lag_seconds{label}"] == 7
    assert before[f"tge_matcher_waiting_commands{label}"] == 2
    assert after[f"tge_matcher_lag_seconds{label}"] == 0
    done = f"tge_matcher_commands_total{label}"
    assert after[done] == before[done] + 2


def test_a_market_shows_whether_a_matcher_leads_it(scrape):
    def led():
        return sum(value for name, value in scrape().items() if name.startswith("tge_matcher_up"))

    assert led() == 0
    MatchingService(Market.values)._claim_markets(connection.connection)
    try:
        assert led() == 5
    finally:
        connection.connection.execute("SELECT pg_advisory_unlock_all()")


def test_a_sweep_ages_until_it_succeeds_again(clock, scrape, store):
    name = "core.tasks.send_emails"
    age = f'tge_sweep_age_seconds{{sweep="{name}"}}'
    assert scrape()[age] == float("inf")

    signals.task_success.send(app.tasks[name], result=None)
    clock.shift(40)

    assert (scrape()[age], scrape()["tge_redis_up"]) == (40, 1)
    store.is_up = False
    heartbeats.note_success(name)
    assert (scrape()[age], scrape()["tge_redis_up"]) == (float("inf"), 0)


def test_unsent_mail_and_missed_deadlines_count_as_overdue(clock, scrape, officer, monkeypatch):
    emails.queue("osoba@firma.example", "Temat", "Treść")
    deadlines = [None, *(timezone.now() + timedelta(seconds=each) for each in (30, 90))]
    tasks = [navigation.Task("Task", "/", deadline) for deadline in deadlines]
    monkeypatch.setattr(navigation, "tasks_of", lambda user: tasks)
    clock.shift(60)

    found = scrape()

    assert found['tge_backlog_items{queue="emails"}'] == 1
    assert found['tge_backlog_age_seconds{queue="emails"}'] == 60
    assert found['tge_staff_tasks{role="officer"}'] == 3
    assert found['tge_staff_tasks_overdue{role="officer"}'] == 1


@pytest.fixture
def lines(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(logs.Formatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_a_write_leaves_one_line_of_json_and_a_quick_read_none(chair, lines):
    client = api(chair)
    client.get("/api/v1/tokens/")
    response = client.post("/api/v1/tokens/?q=x", {"name": "a"}, HTTP_X_REQUEST_ID="proxy-123")

    [line] = lines()
    expected = {"path": "/api/v1/tokens/", "status": 201, "user_id": chair.pk, "level": "INFO"}
    assert expected.items() <= line.items()
    assert line["request_id"] == response["X-Request-ID"] == "proxy-123"


def test_a_log_line_cannot_be_forged_and_holds_no_password_link(db, lines):
    link = logins.password_link(make_user(Role.CHAIR))

    browser().post(link)
    response = browser().get("/api/a%0Ab/", HTTP_X_REQUEST_ID='"odd" identifier')

    assert [line["path"] for line in lines()] == ["/password/<uidb64>/<token>/", "/api/a\nb/"]
    assert link.split("/")[-2] not in str(lines())
    assert response["X-Request-ID"].isalnum()


def test_a_traceback_stays_on_its_line(lines):
    logging.getLogger("tge").error("Zażółć", exc_info=ValueError("first\nsecond"))

    [line] = lines()
    assert (line["message"], line["traceback"]) == ("Zażółć", "ValueError: first\nsecond")
