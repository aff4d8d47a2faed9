"""The Board's changes of the schedule: hours, days, fixings and a delayed open."""

from datetime import date, time, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import WARSAW, at_warsaw, today
from core.errors import Conflict, Refusal
from core.models import Resolution, User
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import resolutions
from core.text import phrase, show
from core.venues import Market, Venue
from trading import rules
from trading.models import MarketState, ScheduleChange, Session
from trading.selectors.sessions import Plan, closing_moment, plan_for, session_of
from trading.services.powers import tell_everyone

Days = ScheduleChange.Days
BASES = {
    Venue.RIF_FUTURES: "RIF 2015 §9.2",
    Venue.RIF_ALLOWANCES: "RIF 2021 §10.2",
    Venue.OTF: "OTF §51.2",
}


def _apply(resolution: Resolution, actor: Actor) -> None:
    change = ScheduleChange.objects.create(resolution=resolution, **resolution.terms)
    change.refresh_from_db()
    text = _("New schedule from %(day)s: %(market)s, %(days)s, %(opens)s to %(closes)s")
    if change.days == Days.NONE:
        text = _("Sessions are called off from %(day)s: %(market)s")
    title = phrase(
        text,
        day=change.first_day,
        market=Market(change.market),
        days=Days(change.days),
        opens=change.opens,
        closes=_closing_time(change.closes),
    )
    audit.record("schedule.change", title, actor=actor, about=change, reason=resolution.reasons)
    tell_everyone("market.schedule", title, resolution.reasons, change, resolution.terms)


SCHEDULE_CHANGE = ResolutionKind(
    "schedule_change", _("Change of the trading schedule"), frozenset(), _apply, needs_reasons=True
)


@transaction.atomic
def change_schedule(
    *,
    market: str,
    first_day: date,
    last_day: date | None = None,
    days: str = Days.BUSINESS,
    opens: time,
    closes: time,
    opening_fixing_minutes: int = 0,
    closing_fixing_minutes: int = 0,
    reason: str,
    actor: User,
) -> ScheduleChange:
    """Set a market's hours, days and fixings by resolution. A close at 00:00 ends the day."""
    require(actor, Role.BOARD)
    if first_day < today():
        raise Refusal("invalid_first_day", _("That day has passed."), field="first_day")
    if last_day and last_day < first_day:
        raise Refusal("invalid_last_day", _("The last day is before the first."), field="last_day")
    plan = Plan(
        first_day,
        at_warsaw(first_day, opens),
        closing_moment(first_day, closes),
        opening_fixing_minutes,
        closing_fixing_minutes,
    )
    if plan.continuous_from >= plan.continuous_until:
        message = _("The session must close after it opens, with time between its fixings.")
        raise Refusal("invalid_hours", message, field="closes")
    if last_day is None:
        _check_lasting(Market(market).venue, first_day, days, opens, closes)
    # With the market's lock, the matcher cannot open or close it by the old hours meanwhile.
    MarketState.objects.select_for_update().get_or_create(market=market)
    before = plan_for(market, first_day)
    terms = {
        "market": market, "first_day": first_day, "last_day": last_day, "days": days,
        "opens": opens, "closes": closes, "opening_fixing_minutes": opening_fixing_minutes,
        "closing_fixing_minutes": closing_fixing_minutes,
    }  # fmt: skip
    resolution = resolutions.decide(
        SCHEDULE_CHANGE,
        actor=actor,
        title=f"zmiany harmonogramu notowań na rynku {market.upper()}",
        legal_basis=BASES[Market(market).venue],
        provisions=_provisions(ScheduleChange(**terms)),
        reasons=reason,
        venue=Market(market).venue,
        is_public=True,
        terms=terms,
    )
    if session := session_of(market, first_day):
        _check_session_under_way(session, before, plan_for(market, first_day))
    return ScheduleChange.objects.get(resolution=resolution)


@transaction.atomic
def delay_open(market: str, *, opens: time, reason: str, actor: User) -> ScheduleChange:
    """Open today's session later. Its close and its fixings stay as planned (SZO §39.1)."""
    require(actor, Role.BOARD)
    day = today()
    plan = plan_for(market, day)
    if plan is None or session_of(market, day):
        raise Conflict("nothing_to_delay", _("No session of this market is still to open today."))
    if at_warsaw(day, opens) <= max(plan.opens_at, timezone.now()):
        raise Refusal("invalid_opens", _("Name a time later than the planned open."), field="opens")
    return change_schedule(
        market=market,
        first_day=day,
        last_day=day,
        days=Days.ALL,
        opens=opens,
        closes=plan.closes_at.astimezone(WARSAW).time(),
        opening_fixing_minutes=plan.opening_fixing_minutes,
        closing_fixing_minutes=plan.closing_fixing_minutes,
        reason=reason,
        actor=actor,
    )


def _check_lasting(venue: Venue, first_day: date, days: str, opens: time, closes: time) -> None:
    """On RIF, only a change for a stated time may leave the rulebook's frame, or come at once."""
    if rules.EARLIEST_OPEN.applies_to(venue) and days != Days.NONE:
        start = at_warsaw(first_day)
        earliest, latest = rules.EARLIEST_OPEN.at(venue, start), rules.LATEST_CLOSE.at(venue, start)
        if days == Days.ALL or not earliest <= opens < closes <= latest:
            text = _("Trading outside %(opens)s to %(closes)s on business days needs a last day.")
            message, rule = (
                phrase(text, opens=earliest, closes=latest),
                rules.EARLIEST_OPEN.basis(venue),
            )
            raise Refusal("outside_trading_hours", message, rule=rule, field="last_day")
    if rules.SCHEDULE_NOTICE_DAYS.applies_to(venue):
        notice = rules.SCHEDULE_NOTICE_DAYS.at(venue)
        if first_day < (earliest_day := today() + timedelta(days=notice)):
            text = _("A change with no last day needs %(days)s days' notice: start it on %(day)s.")
            message, rule = (
                phrase(text, days=notice, day=earliest_day),
                rules.SCHEDULE_NOTICE_DAYS.basis(venue),
            )
            raise Refusal("notice_period", message, rule=rule, field="first_day")


def _check_session_under_way(session: Session, before: Plan | None, after: Plan | None) -> None:
    """Once a session has opened, only what still lies ahead of it can move."""
    now = timezone.now()
    in_fixing = before and not before.continuous_from <= now < before.continuous_until
    if session.state != Session.State.OPEN or in_fixing:
        message = _("Today's session has closed or is in a fixing. Start the change tomorrow.")
        raise Conflict("session_past_changing", message, field="first_day")
    if after is None or after.continuous_until <= now or after.opens_at > now:
        message = _("Today's session is open, so the new hours must include the present moment.")
        raise Conflict("session_under_way", message, field="closes")


def _closing_time(closes: time) -> str:
    return "24:00" if closes == time.min else show(closes)


def _provisions(change: ScheduleChange) -> list[str]:
    end = f"do dnia {change.last_day}" if change.last_day else "do odwołania"
    span = f"Od dnia {change.first_day} {end} na rynku {change.market.upper()}"
    if change.days == Days.NONE:
        return [f"{span} sesje nie odbywają się."]
    days = "codziennie" if change.days == Days.ALL else "w dni robocze"
    hours = f"od godziny {show(change.opens)} do godziny {_closing_time(change.closes)}"
    provisions = [f"{span} sesje odbywają się {days}, {hours}."]
    for verb, minutes in (
        ("rozpoczyna", change.opening_fixing_minutes),
        ("kończy", change.closing_fixing_minutes),
    ):
        if minutes:
            provisions.append(f"Sesję {verb} faza kursu jednolitego, która trwa {minutes} min.")
    return provisions
