"""Agreements in force, registered algorithms and finished sessions, through the services."""

from decimal import Decimal

from core.calendar import today
from core.roles import Role
from core.venues import Market
from tests.helpers import SYSTEM, make_user, warsaw
from trading.matcher import drain
from trading.services import algorithms, makers
from trading.tasks import finish_sessions

TERMS = {"min_volume": 5, "max_spread": Decimal("4.00"), "required_percent": 50}


def representative_of(broker):
    return make_user(company=broker.company)


def propose(broker, *instruments, **terms):
    return makers.propose(
        actor=representative_of(broker),
        instruments=instruments,
        **TERMS | {"has_no_close_links": True} | terms,
    )


def make_agreement(broker, *instruments, has_discount=True, **terms):
    """In force for the broker's company: 5 contracts, 4.00 PLN apart, half of the session."""
    proposal = propose(broker, *instruments, **terms)
    concluded = makers.conclude(proposal, actor=make_user(Role.BOARD), has_discount=has_discount)
    return makers.confirm_accounts(concluded, actor=SYSTEM, accounts="AN-001")


def declaration(**fields):
    tested = {"version": "1.0", "tested_on": today(), "tests": "Replay", "is_tested": True}
    return tested | fields


def notify(broker, code="VWAP-2", **fields):
    described = {
        "actor": broker,
        "code": code,
        "purpose": "Splits large orders",
        "markets": Market.values,
        "supervisor": broker,
        "regulators_informed_on": today(),
    }
    return algorithms.notify(**described | declaration() | fields)


def make_algorithm(broker, code="VWAP-2", **fields):
    """Registered on every market, with this supervising broker responsible."""
    return algorithms.register(notify(broker, code, **fields), actor=make_user(Role.OFFICER))


def finish_day(clock, market):
    """Close today's session at 14:00, and hand it to clearing."""
    clock.move_to(warsaw(f"{today()} 18:00"))
    drain(market)
    finish_sessions()
