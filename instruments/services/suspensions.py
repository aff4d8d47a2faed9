"""Suspending, resuming and removing a series. The public, KNF and the clearing house are told."""

from collections.abc import Mapping
from datetime import date, datetime

from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, Process, require
from core.calendar import at_warsaw, days_after, has_passed, months_after, today
from core.errors import Conflict, Forbidden, Refusal, require_reason
from core.models import Resolution, User
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import notices, resolutions
from core.text import phrase, show, verbatim
from core.venues import Venue
from core.workflow import advance, lock
from instruments import selectors, signals
from instruments.grounds import (
    BEFORE_THE_START,
    OPEN_TO_THE_CHAIR,
    REMOVAL_BASES,
    SUSPENSION_BASES,
    Ground,
)
from instruments.models import Instrument, Suspension
from instruments.rules import IDLE_MONTHS, REGULATOR_SUSPENSION_MONTHS, START_HOLD_DAYS

SUSPENDERS = frozenset({Role.BOARD, Role.CHAIR})


def _apply_suspension(resolution: Resolution, actor: Actor) -> None:
    suspension = Suspension.objects.get(pk=resolution.terms["suspension"])
    suspension.resolution = resolution
    suspension.save()
    _begin(suspension, actor)


def _apply_resumption(resolution: Resolution, actor: Actor) -> None:
    _end(
        Suspension.objects.get(pk=resolution.terms["suspension"]),
        verbatim(resolution.reasons),
        actor,
    )


def _apply_removal(resolution: Resolution, actor: Actor) -> None:
    instrument = lock(Instrument.objects.get(pk=resolution.terms["instrument"]), "remove")
    ground = Ground(resolution.terms["ground"])
    instrument.removal_ground, instrument.removed_at = ground, timezone.now()
    instrument.suspensions.filter(ended_at=None).update(ended_at=instrument.removed_at)
    advance(instrument, "remove", actor=actor, ground=ground)
    signals.instrument_removed.send(Instrument, instrument=instrument, actor=actor)
    title = phrase(_("%(code)s is removed from trading"), code=instrument)
    body = _grounds(ground, resolution.legal_basis, resolution.reasons)
    _tell_everyone("instrument.removed", instrument, title, body, ground=ground)


# The Board takes these decisions at once, so none of them is drafted.
SUSPENSION = ResolutionKind(
    "instrument_suspension", _("Suspension of an instrument"), frozenset(), _apply_suspension
)
RESUMPTION = ResolutionKind(
    "instrument_resumption", _("Resumption of an instrument"), frozenset(), _apply_resumption
)
REMOVAL = ResolutionKind(
    "instrument_removal", _("Removal of an instrument"), frozenset(), _apply_removal
)


@transaction.atomic
def suspend(
    instrument: Instrument, *, ground: str, reason: str, until: datetime | None = None, actor: User
) -> Suspension:
    """With `until` the suspension ends by itself; without, when someone ends it."""
    ground = Ground(ground)
    _require_power(actor, ground)
    instrument = lock(instrument, "suspend")
    basis = _checked_ground(instrument, ground, SUSPENSION_BASES, reason)
    _check_time(instrument, ground, until, basis)
    if instrument.suspensions.filter(ground=ground, ended_at=None).exists():
        message = _("The series is already suspended on this ground.")
        raise Conflict("already_suspended", message, field="ground")
    suspension = instrument.suspensions.create(
        ground=ground, legal_basis=basis, reason=reason, until=until
    )
    if actor.role == Role.CHAIR:
        _begin(suspension, actor)
        return suspension
    period = f"do {show(until)}" if until else "do odwołania"
    resolutions.decide(
        SUSPENSION,
        actor=actor,
        title=f"zawieszenia obrotu serią {instrument}",
        legal_basis=basis,
        provisions=[f"Zawiesza się obrót serią {instrument} {period}.", _in_polish(ground)],
        reasons=reason,
        about=suspension,
        venue=instrument.venue,
        is_public=True,
        terms={"suspension": suspension.pk},
    )
    return Suspension.objects.get(pk=suspension.pk)


@transaction.atomic
def release(suspension: Suspension, *, reason: str, actor: Actor) -> Suspension:
    """The clearing house says that its reasons have ceased, or staff record that it has."""
    require(actor, Role.CLEARING, *SUSPENDERS)
    suspension = _lock_open(suspension)
    if suspension.ground != Ground.CLEARING_HOUSE or suspension.released_at:
        message = _("This suspension is not waiting for the clearing house.")
        raise Conflict("not_awaiting_release", message)
    suspension.released_at = timezone.now()
    suspension.save()
    title = phrase(_("The clearing house allows %(code)s to resume"), code=suspension.instrument)
    audit.record("instrument.release", title, actor=actor, about=suspension, reason=reason)
    resumer = Role.BOARD if suspension.resolution_id else Role.CHAIR
    notices.tell_role(resumer, "instrument.released", title, about=suspension)
    return suspension


@transaction.atomic
def resume(suspension: Suspension, *, reason: str, actor: User) -> Suspension:
    """End one suspension. The chair cannot end one that the Board resolved on."""
    require(actor, *SUSPENDERS)
    suspension = _lock_open(suspension)
    if suspension.resolution_id:
        require(actor, Role.BOARD)
    if suspension.ground == Ground.CLEARING_HOUSE and not suspension.released_at:
        message = _("Trading resumes only after the clearing house says that its reasons ceased.")
        raise Conflict("not_released", message, rule="SZO §40.2")
    instrument = suspension.instrument
    if actor.role == Role.CHAIR:
        _end(suspension, verbatim(reason), actor)
    else:
        resolutions.decide(
            RESUMPTION,
            actor=actor,
            title=f"zakończenia zawieszenia obrotu serią {instrument}",
            legal_basis=suspension.legal_basis,
            provisions=[
                f"Kończy się zawieszenie obrotu serią {instrument}, "
                f"które trwa od {show(suspension.started_at)}."
            ],
            reasons=reason,
            about=suspension,
            venue=instrument.venue,
            is_public=True,
            terms={"suspension": suspension.pk},
        )
    return Suspension.objects.get(pk=suspension.pk)


@transaction.atomic
def end_if_due(suspension: Suspension, *, actor: Process) -> None:
    lock(suspension.instrument)
    suspension = lock(suspension)
    if suspension.ended_at is None and suspension.until and has_passed(suspension.until):
        _end(suspension, _("The time of the suspension has run out."), actor)


@transaction.atomic
def remove(instrument: Instrument, *, ground: str, reason: str, actor: User) -> Instrument:
    """End trading in a series for good, by a resolution adopted at once."""
    require(actor, Role.BOARD)
    ground = Ground(ground)
    instrument = lock(instrument, "remove")
    resolutions.decide(
        REMOVAL,
        actor=actor,
        title=f"wykluczenia z obrotu serii {instrument}",
        legal_basis=_checked_ground(instrument, ground, REMOVAL_BASES, reason),
        provisions=[f"Wyklucza się z obrotu serię {instrument}.", _in_polish(ground)],
        reasons=reason,
        about=instrument,
        venue=instrument.venue,
        is_public=True,
        terms={"instrument": instrument.pk, "ground": ground},
    )
    return Instrument.objects.get(pk=instrument.pk)


def _require_power(actor: User, ground: Ground) -> None:
    require(actor, *SUSPENDERS)
    if actor.role == Role.CHAIR and ground not in OPEN_TO_THE_CHAIR:
        raise Forbidden("board_only", _("Only the Board can suspend a series on this ground."))


def _checked_ground(
    instrument: Instrument, ground: Ground, bases: Mapping[Ground, Mapping[Venue, str]], reason: str
) -> str:
    """The paragraph that allows the step on this ground at the instrument's venue."""
    basis = bases.get(ground, {}).get(Venue(instrument.venue))
    if basis is None:
        message = _("This venue's rules do not allow the step on this ground.")
        raise Refusal("ground_not_allowed", message, field="ground")
    require_reason(reason)
    if ground == Ground.NO_TRADES and instrument not in selectors.idle_instruments():
        message = _("The series has not been quoted for %(months)s months with no trade.")
        months = IDLE_MONTHS.at(instrument.venue)
        raise Refusal("not_idle", phrase(message, months=months), rule=basis, field="ground")
    if ground in BEFORE_THE_START and (instrument.first_trading_day or date.min) <= today():
        message = _("Trading in the series has already started.")
        raise Refusal("already_started", message, rule=basis, field="ground")
    return basis


def _check_time(instrument: Instrument, ground: Ground, until: datetime | None, basis: str) -> None:
    if until and ground == Ground.CLEARING_HOUSE:
        message = _("This suspension lasts until the clearing house releases it, so give no end.")
        raise Refusal("end_not_allowed", message, rule="SZO §40.2", field="until")
    if until and has_passed(until):
        raise Refusal("past_time", _("That time has already passed."), field="until")
    if until is None and ground == Ground.SAFETY and instrument.venue != Venue.RIF_ALLOWANCES:
        message = _("Say when trading is expected to resume.")
        raise Refusal("end_required", message, rule=basis, field="until")
    latest = _latest_end(instrument, ground)
    if latest and (until is None or until > latest):
        message = _("On this ground the suspension must end by %(time)s.")
        raise Refusal("too_long", phrase(message, time=latest), rule=basis, field="until")


def _latest_end(instrument: Instrument, ground: Ground) -> datetime | None:
    venue = instrument.venue
    if ground == Ground.REGULATOR and REGULATOR_SUSPENSION_MONTHS.applies_to(venue):
        return months_after(timezone.now(), REGULATOR_SUSPENSION_MONTHS.at(venue))
    limited = ground == Ground.START_HELD_BY_REGULATOR or (
        ground == Ground.START_HELD and venue == Venue.OTF
    )
    if limited and instrument.first_trading_day:
        # Ruling: the days count from the planned start, whose own day is the first of them.
        return days_after(at_warsaw(instrument.first_trading_day), START_HOLD_DAYS.at(venue) - 1)
    return None


def _lock_open(suspension: Suspension) -> Suspension:
    lock(suspension.instrument)
    suspension = lock(suspension)
    if suspension.ended_at:
        raise Conflict("already_ended", _("The suspension has already ended."))
    return suspension


def _begin(suspension: Suspension, actor: Actor) -> None:
    instrument, ground = lock(suspension.instrument), Ground(suspension.ground)
    was_trading = instrument.state == Instrument.State.LISTED
    advance(instrument, "suspend", actor=actor, ground=ground, reason=suspension.reason)
    if was_trading:
        signals.instrument_suspended.send(Instrument, instrument=instrument, actor=actor)
    template = (
        _("Trading in %(code)s is suspended until %(time)s")
        if suspension.until
        else _("Trading in %(code)s is suspended until further notice")
    )
    title = phrase(template, code=instrument, time=suspension.until)
    body = _grounds(ground, suspension.legal_basis, suspension.reason)
    data = {"ground": ground, "until": suspension.until}
    _tell_everyone("instrument.suspended", instrument, title, body, **data)


def _end(suspension: Suspension, reason: StrOrPromise, actor: Actor) -> None:
    instrument = lock(suspension.instrument)
    suspension.ended_at = timezone.now()
    suspension.save()
    summary = _("Ended the suspension")
    audit.record(
        "instrument.end_suspension", summary, actor=actor, about=suspension, reason=str(reason)
    )
    if instrument.suspensions.filter(ended_at=None).exists():
        return
    advance(instrument, "resume", actor=actor)
    signals.instrument_resumed.send(Instrument, instrument=instrument, actor=actor)
    title = phrase(_("Trading in %(code)s resumes"), code=instrument)
    _tell_everyone("instrument.resumed", instrument, title, reason)


def _grounds(ground: Ground, basis: str, reason: str) -> StrOrPromise:
    template = _("Ground: %(ground)s (%(basis)s). %(reason)s")
    return phrase(template, ground=ground, basis=basis, reason=reason)


def _in_polish(ground: Ground) -> str:
    with translation.override("pl"):
        return f"Przyczyna: {ground.label}."


def _tell_everyone(
    kind: str, instrument: Instrument, title: StrOrPromise, body: StrOrPromise, **data: object
) -> None:
    """RIF 2021 §6 and §7; SZO §39.3; OTF §9.3."""
    link, data = instrument.get_absolute_url(), {"instrument": instrument.code, **data}
    notices.publish(kind, title, body, about=instrument, link=link, data=data)
    for role in (Role.KNF, Role.CLEARING):
        notices.tell_role(role, kind, title, body, about=instrument, link=link)
