"""Deriving charges from the facts. Running any of this twice charges once."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.models import Company
from core.roles import Role
from core.text import phrase
from core.venues import Market
from fees import sources
from fees.models import Charge
from fees.services.ledger import open_ledger
from fees.sources import trades
from fees.tariff import Tariff, new_charge
from instruments.models import Instrument
from trading.models import Trade

BATCH = 2000


def accrue_all(*, actor: Actor) -> None:
    accrue([*sources.ANNUAL, *sources.EVENTS], actor=actor)
    accrue_trades(actor=actor)


@transaction.atomic
def accrue(asked: Iterable[sources.Source], *, actor: Actor) -> int:
    """Only adds rows with unique keys, so it does not wait for the ledger."""
    require(actor, Role.FINANCE)
    tariff = Tariff()
    return _noted(_store(charge for source in asked for charge in source(tariff)), actor)


@transaction.atomic
def accrue_trades(*, actor: Actor) -> int:
    """Charge new trades, and take back what cancelled ones were charged."""
    open_ledger(actor)
    tariff = Tariff()
    count = _noted(sum(trades.charge_new_trades(tariff, market) for market in Market), actor)
    _withdraw_cancelled(actor)
    return count


@transaction.atomic
def grant_market_maker_discount(
    company: Company, instrument: Instrument, day: date, *, actor: Actor
) -> int:
    """For a day on which the market maker kept its agreement (RIF 2015 §61.3, OTF §104.3)."""
    accrue_trades(actor=actor)
    return _noted(_store(trades.market_maker_discounts(company, instrument, day)), actor)


def reversal_of(charge: Charge, *, corrects_id: int | None) -> Charge:
    return new_charge(
        source_key=Charge.REVERSAL_KEY.format(charge.pk),
        fee=charge.fee,
        unit_price=charge.unit_price,
        terms=charge.terms,
        reverses=charge,
        corrects_id=corrects_id,
        **charge.fact() | {"quantity": -charge.quantity},
    )


def _withdraw_cancelled(actor: Actor) -> None:
    """A cancelled trade costs its parties nothing. What is already invoiced is reversed."""
    cancelled = Trade.objects.filter(state=Trade.State.CANCELLED)
    charges = list(Charge.objects.standing().filter(trade__in=cancelled).order_by("id"))
    if not charges:
        return
    Charge.objects.filter(pk__in=[charge.pk for charge in charges], invoice=None).delete()
    _store(
        reversal_of(charge, corrects_id=charge.corrects_id or charge.invoice_id)
        for charge in charges
        if charge.invoice_id
    )
    numbers = sorted({charge.subject for charge in charges})
    summary = _("Withdrew the fees of cancelled trades")
    audit.record("charge.withdraw", summary, actor=actor, trades=numbers)


def _store(charges: Iterable[Charge]) -> int:
    by_key: dict[str, Charge] = {}
    for charge in charges:
        by_key.setdefault(charge.source_key, charge)
    stored = Charge.objects.filter(source_key__in=by_key).values_list("source_key", flat=True)
    # In one order for everyone, so that two workers with the same keys cannot deadlock.
    new = [by_key[key] for key in sorted(by_key.keys() - set(stored))]
    Charge.objects.bulk_create(new, BATCH, ignore_conflicts=True)
    return len(new)


def _noted(count: int, actor: Actor) -> int:
    if count:
        summary = phrase(_("Accrued charges: %(count)s"), count=count)
        audit.record("charge.accrue", summary, actor=actor, count=count)
    return count
