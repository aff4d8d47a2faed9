"""The reference parameters and the cap, from their first setting on (OTF §67–68, §72)."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import business_days, end_of_day, has_passed, today
from core.errors import Conflict, Refusal, require_reason
from core.roles import Role
from core.services import notices
from core.text import phrase
from core.venues import Venue
from core.workflow import advance, lock
from instruments.codes import Product
from instruments.models import Instrument
from trading import rules
from trading.engine import commands
from trading.models import DiscretionReference, Session
from trading.models.discretion import AVERAGES, Scope
from trading.selectors import discretion as selectors
from trading.services import journal
from trading.services.discretion import ANALYST, next_session
from trading.services.exchange import OPERATORS
from trading.units import MAX_VOLUME

Kind, State = DiscretionReference.Kind, DiscretionReference.State
DECEMBER = 12


@transaction.atomic
def establish(
    *,
    actor: Actor,
    instrument: Instrument | None = None,
    product: str = "",
    period_kind: str = "",
    trade_size: Decimal | None = None,
    cap: int | None = None,
) -> DiscretionReference:
    """Set the first parameters of a series or a group, from the previous year's sessions.

    With no such session the three volumes are zero, and `trade_size` must be given (OTF §68.8).
    """
    require(actor, *OPERATORS)
    scope = _scope(instrument, product, period_kind)
    first_day = next_session(Product(scope[0]).market)
    if scope in selectors.references_on():
        message = _("These already have parameters, which are reviewed after each quarter.")
        raise Conflict("already_established", message, rule="OTF §68.4")
    year = today().year - 1
    first, last = date(year, 1, 1), date(year, DECEMBER, 31)
    measured = selectors.averages(scope, first, last)
    if ("trade_size" in measured) == (trade_size is not None):
        message = _("Give the average trade if, and only if, the previous year saw no trade.")
        raise Refusal("trade_size", message, rule="OTF §68.8", field="trade_size")
    figures = dict.fromkeys(AVERAGES, Decimal(0)) | {"trade_size": trade_size} | measured
    period = {"period_start": first, "period_end": last} if measured else {}
    reference = _create(scope, Kind.FIRST, figures, **period)
    return _put_in_force(lock(reference), cap, first_day, actor)


@transaction.atomic
def approve(
    reference: DiscretionReference, *, actor: Actor, cap: int | None = None
) -> DiscretionReference:
    """Take the last four quarters as the reference period, from the next session (OTF §68.5–6)."""
    require(actor, *OPERATORS)
    first_day = next_session(Product(reference.product).market)
    reference = lock(reference, "approve")
    if _has_lapsed(reference):
        message = phrase(_("The change had to be made by %(moment)s."), moment=reference.decide_by)
        raise Conflict("too_late", message, rule="OTF §68.6")
    return _put_in_force(reference, cap, first_day, actor)


@transaction.atomic
def keep(reference: DiscretionReference, *, actor: Actor, reason: str) -> DiscretionReference:
    """After a quarterly comparison, keep the parameters in force (OTF §68.5, §68.7)."""
    require(actor, *OPERATORS)
    require_reason(reason, rule="OTF §68.5")
    reference = lock(reference, "decline")
    if reference.kind != Kind.QUARTERLY:
        message = _("Each year takes the previous one as its reference period.")
        raise Conflict("annual_review", message, rule="OTF §68.1–2")
    reference.reason = reason
    return _decline(reference, actor)


@transaction.atomic
def change_in_emergency(
    reference: DiscretionReference, *, actor: Actor, reason: str, **changes: Any
) -> DiscretionReference:
    """Change any parameter, or the cap, at once. The cap may pass the average (OTF §72.5)."""
    require(actor, *OPERATORS)
    require_reason(reason, rule="OTF §72.5")
    market = Product(reference.product).market
    next_session(market)  # for its lock
    if selectors.references_on().get(reference.scope) != reference:
        raise Conflict("wrong_state", _("Only the latest approved parameters can be changed."))
    given = {name: value for name, value in changes.items() if value is not None}
    figures = {name: given.get(name, getattr(reference, name)) for name in AVERAGES}
    period = {"period_start": reference.period_start, "period_end": reference.period_end}
    changed = _create(reference.scope, Kind.EMERGENCY, figures, reason=reason, **period)
    changed = _put_in_force(lock(changed), given.get("cap", reference.cap), today(), actor)
    quoted = list(selectors.series_in(changed.scope).filter(book__isnull=False))
    capped = selectors.caps_on(quoted, today())
    for each in quoted:
        if each.pk in capped:
            journal.submit(market, commands.List(each.code), actor=actor, instrument=each)
    return changed


@transaction.atomic
def review(current: DiscretionReference) -> None:
    """Once a quarter has ended, put the last four before staff (OTF §68.2, §68.4)."""
    first, last = selectors.last_four_quarters(today())
    product, period_kind, instrument_id = scope = current.scope
    lock(current)
    own = DiscretionReference.objects.filter(
        product=product, period_kind=period_kind, instrument=instrument_id
    )
    for stale in own.filter(state=State.PROPOSED):
        is_overtaken = stale.period_end != last
        if (is_overtaken or _has_lapsed(stale)) and (stale := lock(stale)).decided_at is None:
            _decline(stale, ANALYST)
    unfinished = Session.objects.filter(
        market=Product(product).market, day__lte=last, state=Session.State.OPEN
    )
    if (
        own.filter(period_end=last).exists()
        or not own.filter(decided_at__lte=end_of_day(last)).exists()
        or not selectors.series_in(scope).filter(state__in=Instrument.LIVE).exists()
        or unfinished.exists()
        or not (measured := selectors.averages(scope, first, last))
    ):
        return
    due = business_days().shift(last, rules.DISCRETION_REVIEW_DAYS.at(Venue.OTF))
    proposal = _create(
        scope,
        Kind.ANNUAL if last.month == DECEMBER else Kind.QUARTERLY,
        {"trade_size": current.trade_size} | measured,
        period_start=first,
        period_end=last,
        decide_by=end_of_day(due),
    )
    title = phrase(_("Discretion: new parameters wait for a decision: %(name)s"), name=proposal)
    audit.record("discretionreference.propose", title, actor=ANALYST, about=proposal)
    link = reverse("admin:trading_discretionreference_change", args=[proposal.pk])
    notices.tell_role(Role.BOARD, "discretion.review", title, about=proposal, link=link)


def _has_lapsed(reference: DiscretionReference) -> bool:
    """A new reference year is owed however late. A quarterly change is a power that runs out."""
    deadline = reference.decide_by
    return reference.kind == Kind.QUARTERLY and deadline is not None and has_passed(deadline)


def _scope(instrument: Instrument | None, product: str, period_kind: str) -> Scope:
    if bool(instrument) == bool(product) or bool(product) != bool(period_kind):
        message = _("Name one series, or else a product and a delivery period.")
        raise Refusal("scope_required", message, rule="OTF §67.2", field="instrument")
    if instrument:
        product, period_kind = instrument.product, instrument.period_kind
    if Product(product).market.venue != Venue.OTF:
        message = _("Discretion applies only on the OTF.")
        raise Refusal("not_on_otf", message, rule="OTF §66.1", field="instrument")
    if period_kind not in Product(product).period_kinds:
        message = _("The product has no series of this length.")
        raise Refusal("no_such_group", message, field="period_kind")
    return product, period_kind, instrument.pk if instrument else None


def _create(scope: Scope, kind: str, figures: dict[str, Any], **fields: Any) -> DiscretionReference:
    for name, value in figures.items():
        if not (1 if name == "trade_size" else 0) <= value <= MAX_VOLUME:
            raise Refusal("invalid_average", _("This average is out of range."), field=name)
    product, period_kind, instrument_id = scope
    return DiscretionReference.objects.create(
        kind=kind,
        product=product,
        period_kind=period_kind,
        instrument_id=instrument_id,
        cap=max(int(figures["trade_size"]), selectors.minimum_cap(today())),
        **figures,
        **fields,
    )


def _put_in_force(
    reference: DiscretionReference, cap: int | None, first_day: date, actor: Actor
) -> DiscretionReference:
    """OTF §72.2: no more than the average trade, but the Board's minimum comes first."""
    least = max(selectors.minimum_cap(first_day), 1)
    most = MAX_VOLUME if reference.kind == Kind.EMERGENCY else max(int(reference.trade_size), least)
    reference.cap = most if cap is None else cap
    if not least <= reference.cap <= most:
        message = phrase(_("The cap must be from %(low)s to %(high)s."), low=least, high=most)
        allowed = {"allowed": {"min": str(least), "max": str(most)}}
        raise Refusal("invalid_cap", message, rule="OTF §72.2", field="cap", details=allowed)
    reference.decided_at, reference.first_day = timezone.now(), first_day
    advance(reference, "approve", actor=actor, reason=reference.reason)
    figures = {name: getattr(reference, name) for name in [*AVERAGES, "cap", "first_day"]}
    body = _(
        "From the session of %(first_day)s the daily averages are, in contracts: %(traded)s "
        "traded, %(unfilled_buys)s in unfilled buys and %(unfilled_sells)s in unfilled sells. The "
        "average trade is %(trade_size)s, and the cap, where it is switched on, is %(cap)s."
    )
    notices.publish(
        "discretion.parameters",
        phrase(_("Discretion parameters: %(name)s"), name=reference),
        phrase(body, **figures),
        about=reference,
        link=reference.get_absolute_url(),
        data={"parameters": reference.pk, **figures},
    )
    return reference


def _decline(reference: DiscretionReference, actor: Actor) -> DiscretionReference:
    reference.decided_at = timezone.now()
    advance(reference, "decline", actor=actor, reason=reference.reason)
    return reference
