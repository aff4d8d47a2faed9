"""Metrics in Prometheus's text format, read from the stores, so every web host gives the same."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.db.models import Count, Min, QuerySet
from django.utils import timezone
from django.utils.module_loading import autodiscover_modules

from core import seal
from core.models import AuditEntry, Document, Email, User
from core.roles import STAFF
from core.ui import navigation
from core.venues import Market
from fees.models import KsefSubmission
from tge_site.backups import BACKED_UP
from tge_site.celery import app
from tge_site.monitoring import heartbeats
from tge_site.monitoring.leaders import leaders
from trading.matcher import entries
from trading.models import MarketState, Session


@dataclass(frozen=True)
class Metric:
    name: str
    help: str
    values: float | Mapping[str, float]
    label: str = ""
    type: str = "gauge"

    def lines(self) -> Iterator[str]:
        name = f"tge_{self.name}"
        yield f"# HELP {name} {self.help}"
        yield f"# TYPE {name} {self.type}"
        if isinstance(self.values, Mapping):
            for key, value in sorted(self.values.items()):
                yield f'{name}{{{self.label}="{key}"}} {_number(value)}'
        else:
            yield f"{name} {_number(self.values)}"


def _number(value: float) -> str:
    return "+Inf" if value == math.inf else f"{value:.3f}".rstrip("0").rstrip(".")


def exposition() -> str:
    now = timezone.now()
    metrics = [*_matching(now), *_sweeps(now), *_backlogs(now), *_people(now), *_upkeep(now)]
    return "".join(f"{line}\n" for metric in metrics for line in metric.lines())


def _age(moment: datetime | None, now: datetime) -> float:
    return max((now - moment).total_seconds(), 0) if moment else 0


def _matching(now: datetime) -> Iterator[Metric]:
    due = entries.waiting().filter(received_at__lte=now).order_by().values_list("market")
    waiting = list(due.annotate(Count("id"), Min("received_at")))
    states = list(MarketState.objects.values_list("market", "sequence", "is_open"))
    with connection.cursor() as cursor:
        led = leaders(cursor, Market.values)

    def by_market(name: str, help: str, values: Mapping[str, float], type: str = "gauge") -> Metric:
        return Metric(name, help, {m: values.get(m, 0) for m in Market.values}, "market", type)

    lags = {market: _age(oldest, now) for market, _count, oldest in waiting}
    yield by_market("matcher_lag_seconds", "How long the oldest command has waited.", lags)
    counts = {market: count for market, count, _oldest in waiting}
    yield by_market("matcher_waiting_commands", "Commands that wait for their turn.", counts)
    yield by_market("matcher_up", "Whether a matcher leads the market.", dict.fromkeys(led, 1))
    done = {market: sequence for market, sequence, _is_open in states}
    yield by_market("matcher_commands_total", "Commands that have had their turn.", done, "counter")
    opened = {market: is_open for market, _sequence, is_open in states}
    yield by_market("market_open", "Whether the market is open.", opened)


def _sweeps(now: datetime) -> Iterator[Metric]:
    autodiscover_modules("tasks")
    successes = heartbeats.last_successes()
    yield Metric("redis_up", "Whether Redis answers.", successes is not None)
    every = {name: entry["schedule"] for name, entry in app.conf.beat_schedule.items()}
    ages = {
        name: max(now.timestamp() - successes[name], 0)
        if successes and name in successes
        else math.inf
        for name in every
    }
    yield Metric("sweep_age_seconds", "Time since the sweep last succeeded.", ages, "sweep")
    yield Metric("sweep_interval_seconds", "How often the sweep should run.", every, "sweep")


def _backlogs(now: datetime) -> Iterator[Metric]:
    unsettled = Session.objects.filter(state=Session.State.CLOSED, revision=0)
    queues: dict[str, tuple[QuerySet[Any], str]] = {
        "pdfs": (Document.objects.filter(sha256=""), "created_at"),
        "emails": (Email.objects.filter(sent_at=None), "created_at"),
        "settlements": (unsettled, "closed_at"),
    }
    if settings.KSEF_URL and settings.KSEF_TOKEN:
        under_way = KsefSubmission.objects.filter(state__in=KsefSubmission.UNDER_WAY)
        queues["ksef"] = (under_way, "invoice__issued_at")
    found = {
        name: rows.aggregate(count=Count("pk"), oldest=Min(since))
        for name, (rows, since) in queues.items()
    }
    counts = {name: each["count"] for name, each in found.items()}
    yield Metric("backlog_items", "Work that waits for a worker.", counts, "queue")
    ages = {name: _age(each["oldest"], now) for name, each in found.items()}
    yield Metric("backlog_age_seconds", "How long the oldest item has waited.", ages, "queue")


def _people(now: datetime) -> Iterator[Metric]:
    """The landing page of one person in each role, since the staff share their role's work."""
    people = User.objects.filter(role__in=STAFF, is_active=True).order_by("role", "id")
    tasks = {user.role: navigation.tasks_of(user) for user in people.distinct("role")}
    waiting = {role: len(found) for role, found in tasks.items()}
    yield Metric("staff_tasks", "Tasks on the role's landing page.", waiting, "role")
    overdue = {
        role: sum(task.deadline < now for task in found if task.deadline)
        for role, found in tasks.items()
    }
    yield Metric("staff_tasks_overdue", "Those that are past their deadline.", overdue, "role")


def _upkeep(now: datetime) -> Iterator[Metric]:
    backups = AuditEntry.objects.filter(action=BACKED_UP).order_by("-at")
    latest = backups.values_list("at", flat=True).first()
    age = _age(latest, now) if latest else math.inf
    yield Metric("backup_age_seconds", "Time since the last whole backup.", age)
    with suppress(ImproperlyConfigured):
        left = (seal.expires_at() - now).total_seconds()
        yield Metric("seal_remaining_seconds", "Time until the seal's certificate expires.", left)
