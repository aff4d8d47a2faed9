"""The analysis after each session, and the decisions that switch a cap (OTF §69–72)."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, datetime, timedelta
from typing import cast

from django.db import transaction
from django.db.models import Count, F, OuterRef, Subquery, Sum, Window
from django.db.models.functions import RowNumber
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from core import audit
from core.actors import Actor, Process, require
from core.calendar import today
from core.errors import require_reason
from core.roles import Role
from core.services import notices
from core.text import phrase
from core.venues import Venue
from core.workflow import advance, lock
from instruments.models import Instrument
from trading import rules
from trading.choices import OrderState, Phase, Side, Step
from trading.models import (
    Command,
    DiscretionAnalysis,
    DiscretionSwitch,
    MarketState,
    Order,
    OrderEvent,
    Trade,
)
from trading.selectors import discretion as selectors
from trading.selectors.sessions import next_plan
from trading.services.exchange import OPERATORS

ANALYST = Process(gettext_noop("discretion"))
FIGURES = ["traded", "trade_count", "unfilled_buys", "unfilled_sells", "reference"]


def analyse(close: Command, day: date, instrument_ids: Collection[int]) -> None:
    """Record each series' session, and propose what follows. Runs inside the closing batch."""
    series = list(Instrument.objects.quoted_on(day).filter(pk__in=instrument_ids))
    references = selectors.references_for(series, day)
    traded, unfilled = _traded(series, day), _unfilled(close)
    DiscretionAnalysis.objects.bulk_create(
        [
            DiscretionAnalysis(
                instrument=each,
                day=day,
                traded=traded[each.pk][0],
                trade_count=traded[each.pk][1],
                unfilled_buys=unfilled[each.pk, Side.BUY],
                unfilled_sells=unfilled[each.pk, Side.SELL],
                reference=references.get(each.pk),
            )
            for each in series
        ],
        update_conflicts=True,
        unique_fields=["instrument", "day"],
        update_fields=FIGURES,
    )
    _propose([each for each in series if each.pk in references])


def correct(cancelled: Collection[Trade]) -> None:
    """A cancelled trade counts as never made, in a session already analysed too."""
    changed = []
    for instrument, day in {(trade.instrument, trade.day) for trade in cancelled}:
        volume, count = _traded([instrument], day)[instrument.pk]
        row = DiscretionAnalysis.objects.filter(instrument=instrument, day=day)
        if row.update(traded=volume, trade_count=count):
            changed.append(instrument)
    _propose(list(set(changed)))


@transaction.atomic
def decide(switch: DiscretionSwitch, *, actor: Actor) -> DiscretionSwitch:
    """Switch the cap as proposed from the next session, and publish that (OTF §72.3)."""
    require(actor, *OPERATORS)
    instrument = switch.instrument
    first_day = next_session(instrument.market)
    switch = lock(switch, "decide")
    switch.decided_at, switch.first_day = timezone.now(), first_day
    title = _("Discretion: orders in %(instrument)s have no cap from the session of %(day)s")
    if switch.turns_on:
        reference = selectors.references_for([instrument])[instrument.pk]
        switch.cap = max(reference.cap, selectors.minimum_cap(first_day))
        title = _(
            "Discretion: an order in %(instrument)s holds at most %(cap)s contracts from the "
            "session of %(day)s"
        )
    advance(switch, "decide", actor=actor)
    notices.publish(
        f"discretion.{switch.direction}",
        phrase(title, instrument=instrument, cap=switch.cap, day=first_day),
        _("Larger orders in the book are removed before that session opens.") if switch.cap else "",
        about=switch,
        link=switch.get_absolute_url(),
        data={"instrument": instrument.code, "cap": switch.cap, "first_day": first_day},
    )
    return switch


@transaction.atomic
def decline(switch: DiscretionSwitch, *, actor: Actor, reason: str) -> DiscretionSwitch:
    """Leave the cap as it is. A later session may propose the switch again."""
    require(actor, *OPERATORS)
    require_reason(reason, rule="OTF §72.3")
    switch = lock(switch, "decline")
    switch.decided_at = timezone.now()
    advance(switch, "decline", actor=actor, reason=reason)
    return switch


def next_session(market: str) -> date:
    """The day of the first session still to open.

    Call it before taking other locks. It holds the market's row until the commit, so that no
    open can slip in between and miss what is being decided.
    """
    state, _created = MarketState.objects.select_for_update().get_or_create(market=market)
    plan = next_plan(market, after=state.day)
    return plan.day if plan else today() + timedelta(days=1)


def _traded(series: Collection[Instrument], day: date) -> dict[int, tuple[int, int]]:
    trades = Trade.objects.standing().filter(instrument__in=series, day=day).order_by()
    sums = trades.exclude(phase=Phase.AUCTION).values_list("instrument")
    found = sums.annotate(Sum("volume"), Count("id"))
    return defaultdict(lambda: (0, 0), {pk: (volume, count) for pk, volume, count in found})


def _unfilled(close: Command) -> dict[tuple[int, str], int]:
    """What stood in each book as the session closed: what still rests, and what that expired."""
    before = OrderEvent.objects.filter(order=OuterRef("order"), id__lt=OuterRef("id"))
    closed_at = cast(datetime, close.effective_at)
    expiries = OrderEvent.objects.filter(at=closed_at, command=close, step=Step.EXPIRED)
    # The planner knows nothing of the rows that this close has just written. Sorting by a sum
    # keeps it from walking back through all events, and a join from scanning them for each order.
    was = Subquery(before.order_by((F("id") + 0).desc()).values("state")[:1])
    were_resting = expiries.alias(was=was).filter(was=OrderState.RESTING)
    volumes: dict[tuple[int, str], int] = defaultdict(int)
    for rows in (
        Order.objects.resting().filter(market=close.market).values_list("instrument", "side"),
        were_resting.values_list("order__instrument", "order__side"),
    ):
        for pk, side, volume in rows.order_by().annotate(Sum("open_volume")):
            volumes[pk, side] += volume
    return volumes


def _propose(series: list[Instrument]) -> None:
    """Keep one proposal for each series whose last sessions call for one, and no other."""
    if not series:
        return
    needed = max(rules.DISCRETION_SESSIONS.at(Venue.OTF), 1)
    runs, switched = _last_sessions(series, needed), selectors.last_switches(series)
    proposed = DiscretionSwitch.objects.filter(state=DiscretionSwitch.State.PROPOSED)
    waiting = {each.instrument_id: each for each in proposed.filter(instrument__in=series)}
    new = []
    for each in series:
        run = runs[each.pk]
        direction = _called_for(run, switched.get(each.pk)) if len(run) == needed else None
        if direction and each.pk not in waiting:
            switch = DiscretionSwitch.objects.create(
                instrument=each, direction=direction, day=run[0].day
            )
            summary = _("The analysis proposed a switch")
            audit.record("discretionswitch.propose", summary, actor=ANALYST, about=switch)
            new.append(each.code)
        elif not direction and each.pk in waiting:
            lapse(waiting[each.pk])
    if new:
        title = _("Discretion: a switch of the volume cap waits for a decision")
        link = reverse("admin:trading_discretionswitch_changelist") + "?state__exact=proposed"
        body = phrase(_("Series: %(codes)s."), codes=new)
        notices.tell_role(Role.CHAIR, "discretion.proposed", title, body, link=link)


@transaction.atomic
def lapse(switch: DiscretionSwitch) -> None:
    if (switch := lock(switch)).state == DiscretionSwitch.State.PROPOSED:
        advance(switch, "lapse", actor=ANALYST)


def _last_sessions(series: list[Instrument], count: int) -> dict[int, list[DiscretionAnalysis]]:
    """Newest first."""
    age = Window(RowNumber(), partition_by="instrument", order_by=F("day").desc())
    latest = DiscretionAnalysis.objects.filter(instrument__in=series).annotate(age=age)
    runs: dict[int, list[DiscretionAnalysis]] = defaultdict(list)
    for row in latest.filter(age__lte=count).select_related("reference").order_by("-day"):
        runs[row.instrument_id].append(row)
    return runs


def _called_for(run: list[DiscretionAnalysis], last: DiscretionSwitch | None) -> str | None:
    """Only sessions held since the last switch count (OTF §70.1, §71.1)."""
    if last and last.first_day and run[-1].day < last.first_day:
        return None
    is_on = bool(last and last.turns_on)
    if all(each.meets_conditions is (not is_on) for each in run):
        return DiscretionSwitch.Direction.OFF if is_on else DiscretionSwitch.Direction.ON
    return None
