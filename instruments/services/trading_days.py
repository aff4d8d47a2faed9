"""A listed series' trading days: moved by resolution, and ended by its expiry."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import today
from core.errors import Conflict, Refusal
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.services import resolutions
from core.venues import Venue
from core.workflow import advance, lock
from instruments import signals
from instruments.models import Instrument
from instruments.rules import CALENDAR_NOTICE_DAYS
from instruments.services.listing import DRAFTERS, check_notice


def _apply_trading_days(resolution: Resolution, actor: Actor) -> None:
    instrument = lock(Instrument.objects.get(pk=resolution.terms["instrument"]))
    first_day, last_day = (
        date.fromisoformat(text) if (text := resolution.terms[name]) else None
        for name in ("first_trading_day", "last_trading_day")
    )
    first_day, last_day = _checked_days(instrument, first_day, last_day)
    instrument.first_trading_day, instrument.last_trading_day = first_day, last_day
    instrument.save()
    summary = _("Changed the trading days")
    days = {"first": first_day, "last": last_day}
    audit.record("instrument.change_days", summary, actor=actor, about=instrument, days=days)
    signals.trading_days_changed.send(Instrument, instrument=instrument, actor=actor)


TRADING_DAYS = ResolutionKind(
    "trading_days_change",
    _("Change of a listing calendar"),
    DRAFTERS,
    _apply_trading_days,
    needs_reasons=True,
)


@transaction.atomic
def draft_trading_days(
    instrument: Instrument,
    *,
    first_trading_day: date | None = None,
    last_trading_day: date | None = None,
    reasons: str,
    actor: Actor,
) -> Resolution:
    """Move a series' first or last trading day. One left out stays as it is."""
    require(actor, *DRAFTERS)
    instrument = lock(instrument)
    first_day, last_day = _checked_days(instrument, first_trading_day, last_trading_day)
    until = f"do dnia {last_day}" if last_day else "bezterminowo"
    return resolutions.draft(
        TRADING_DAYS,
        actor=actor,
        title=f"zmiany terminów obrotu serią {instrument}",
        legal_basis=CALENDAR_NOTICE_DAYS.basis(instrument.venue),
        provisions=[f"Serię {instrument} notuje się od dnia {first_day} {until}."],
        reasons=reasons,
        about=instrument,
        venue=instrument.venue,
        is_public=True,
        terms={
            "instrument": instrument.pk,
            "first_trading_day": first_day,
            "last_trading_day": last_day,
        },
    )


def _checked_days(
    instrument: Instrument, first_day: date | None, last_day: date | None
) -> tuple[date | None, date | None]:
    if instrument.state not in Instrument.LIVE:
        raise Conflict("not_listed", _("The series is not listed."))
    old = instrument.first_trading_day, instrument.last_trading_day
    new = first_day or old[0], last_day or old[1]
    if new == old:
        raise Refusal("no_change", _("These are already the series' trading days."))
    for field, before, after in zip(
        ("first_trading_day", "last_trading_day"), old, new, strict=True
    ):
        if after and after != before:
            # The change is first felt on the earlier of the old day and the new.
            check_notice(Venue(instrument.venue), min(before or after, after), field)
    if new[0] and new[1] and new[1] < new[0]:
        raise Refusal("period", _("The last day is before the first."), field="last_trading_day")
    period = instrument.contract.period
    if period and new[1] and new[1] > period.last_day:
        message = _("Trading cannot go on after the delivery period.")
        raise Refusal("after_delivery", message, field="last_trading_day")
    return new


@transaction.atomic
def expire(instrument: Instrument, *, actor: Actor) -> None:
    """Close a series whose last trading day has passed. Any other is left as it is."""
    require(actor)
    instrument = lock(instrument)
    if instrument.state in Instrument.LIVE and (instrument.last_trading_day or date.max) < today():
        resolutions.discard_draft_about(instrument, actor=actor)
        instrument.suspensions.filter(ended_at=None).update(ended_at=timezone.now())
        advance(instrument, "expire", actor=actor)
        signals.instrument_expired.send(Instrument, instrument=instrument, actor=actor)
