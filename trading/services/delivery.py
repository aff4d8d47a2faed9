"""Issuing each delivery day's schedule, and recording that it went to the grid operator."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import at_warsaw, today
from core.errors import Conflict
from core.roles import Role
from core.services import documents, notices
from core.tables import write_csv
from core.text import phrase
from core.venues import Market
from core.workflow import advance, lock
from instruments.profiles import delivery_day_at
from trading.models import DeliverySchedule, ScheduleLine
from trading.rules import SCHEDULE_TIME
from trading.selectors.delivery import HEADINGS, current_schedules, hourly_rows, net_lines
from trading.selectors.orders import READERS
from trading.services.exchange import OPERATORS


def days_due(market: str) -> list[date]:
    """The day in delivery, the next one once its time has come, and any issued ahead."""
    now = timezone.now()
    running = delivery_day_at(market, now)
    days = {running, today()}
    if now >= at_warsaw(today(), SCHEDULE_TIME.at(market)):
        days.add(today() + timedelta(days=1))
    ahead = current_schedules().filter(market=market, day__gt=running)
    return sorted(days.union(ahead.values_list("day", flat=True)))


@transaction.atomic
def issue(*, market: str, day: date, actor: Actor) -> DeliverySchedule:
    """The day's schedule from the trades that stand. A new version only if something differs."""
    require(actor, *OPERATORS)
    with connection.cursor() as cursor:
        # A day's first version has no row to lock yet.
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"schedule {market} {day}"])
    lines = net_lines(market, day)
    current = current_schedules().filter(market=market, day=day).first()
    if current is None and not lines:
        raise Conflict("nothing_to_deliver", _("No trade delivers on that day."), field="day")
    before = _figures(current.lines.all()) if current else {}
    if current and before == _figures(lines):
        return current
    if current:
        advance(lock(current), "replace", actor=actor)
    revision = current.revision + 1 if current else 1
    file = documents.store(
        write_csv(HEADINGS, hourly_rows(market, day, lines)),
        kind="delivery_schedule",
        title=f"Grafik dostaw {market.upper()} na dobę {day}, wersja {revision}",
        filename=f"grafik-{market}-{day}-v{revision}.csv",
        media_type="text/csv; charset=utf-8",
        about=None,
        roles=READERS,
    )
    schedule = DeliverySchedule.objects.create(market=market, day=day, revision=revision, file=file)
    for line in lines:
        line.schedule = schedule
    ScheduleLine.objects.bulk_create(lines)
    summary = _("Issued the delivery schedule")
    audit.record("deliveryschedule.issue", summary, actor=actor, about=schedule, sha256=file.sha256)
    _tell(schedule, lines, before, was_sent=bool(current and current.sent_at))
    return schedule


@transaction.atomic
def record_sending(
    schedule: DeliverySchedule, *, reference: str = "", actor: Actor
) -> DeliverySchedule:
    """Record that the grid operator has this version."""
    require(actor, *OPERATORS)
    schedule = lock(schedule, "send")
    schedule.sent_at, schedule.reference = timezone.now(), reference
    advance(schedule, "send", actor=actor, reference=reference)
    return schedule


def _figures(lines: Iterable[ScheduleLine]) -> dict[int, tuple[str, list[int]]]:
    return {line.company_id: (line.code, line.net_mw) for line in lines}


def _tell(
    schedule: DeliverySchedule,
    lines: list[ScheduleLine],
    before: dict[int, tuple[str, list[int]]],
    *,
    was_sent: bool,
) -> None:
    """A routine schedule is not worth an e-mail. A changed one is, and one with no code."""
    names = {"market": Market(schedule.market), "day": schedule.day}
    data = {"market": schedule.market, "day": schedule.day, "revision": schedule.revision}
    changed = phrase(_("The delivery schedule for %(day)s has changed: %(market)s"), **names)
    homeless = phrase(_("No unit or code carries a delivery on %(day)s: %(market)s"), **names)
    now = _figures(lines)
    for line in lines:
        if before.get(line.company_id) == now[line.company_id]:
            continue
        is_homeless = not line.code and any(line.net_mw)
        title = changed if before else phrase(_("Delivery on %(day)s: %(market)s"), **names)
        notices.tell_company(
            line.company,
            "delivery.schedule",
            homeless if is_homeless else title,
            about=line,
            link=line.get_absolute_url(),
            data=data | {"schedule_line": line.pk},
            mail_to=None if before or is_homeless else (),
        )
    gone = ScheduleLine.objects.filter(
        schedule__market=schedule.market,
        schedule__day=schedule.day,
        schedule__revision=schedule.revision - 1,
    ).exclude(company__in=now)
    for line in gone.select_related("company"):
        body = _("None of your trades delivers on that day any more.")
        notices.tell_company(line.company, "delivery.schedule", changed, body, data=data)
    if was_sent:
        notices.tell_role(Role.CHAIR, "delivery.changed", changed, about=schedule)
    if any(not line.code and any(line.net_mw) for line in lines):
        for role in (Role.CHAIR, Role.CLEARING):
            notices.tell_role(role, "delivery.no_code", homeless, about=schedule)
