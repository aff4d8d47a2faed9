"""Keeping the register of algorithms (RIF 2021 §18; OTF §65)."""

import re
from collections.abc import Collection
from datetime import date
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers.selectors import is_supervising_broker
from core import audit
from core.actors import require, require_company
from core.calendar import today
from core.errors import Conflict, Forbidden, Refusal
from core.models import Company, User
from core.roles import Role
from core.services import notices
from core.text import phrase, verbatim
from core.venues import Market, Venue
from core.workflow import advance, lock
from membership.selectors import admissions_in_force
from trading.engine import commands
from trading.models import Algorithm, AlgorithmDeclaration, ConformanceTest, Order
from trading.rules import ALGORITHM_BASIS
from trading.selectors.algorithms import keeps_algorithms
from trading.services import journal
from trading.services.orders import company_of

REGISTRARS = frozenset({Role.OFFICER, Role.BOARD})
GUARDIANS = REGISTRARS | {Role.CHAIR}
# Energy products are not financial instruments, so no regulator has to be told (OTF §65.2).
ENERGY_MARKETS = frozenset({Market.RTPE, Market.RTPG})
CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.\-]{0,49}")


@transaction.atomic
def notify(
    *,
    actor: User,
    code: str,
    purpose: str,
    markets: Collection[str],
    supervisor: User,
    regulators_informed_on: date | None = None,
    **declaration: Any,
) -> Algorithm:
    """Tell the exchange of an algorithm, with the declaration that it was tested."""
    company = company_of(actor)
    require_keeper(actor, company)
    if not CODE.fullmatch(code):
        message = _("An id has up to 50 Latin letters, digits, dots, hyphens and underscores.")
        raise Refusal("invalid_code", message, field="code")
    algorithm = Algorithm(
        company=lock(company),
        code=code,
        purpose=purpose,
        markets=[market for market in Market.values if market in markets],
        supervisor=supervisor,
        regulators_informed_on=regulators_informed_on,
    )
    _check_markets(algorithm)
    _check_supervisor(algorithm)
    _check_regulators(algorithm)
    if company.algorithms.filter(code=code, state__in=Algorithm.LIVE).exists():
        raise Conflict("code_taken", _("Your company already uses this id."), field="code")
    algorithm.save()
    _declare(algorithm, actor, **declaration)
    _tell_officers(algorithm, "notify", _("Notified an algorithm"), actor)
    return algorithm


@transaction.atomic
def declare_change(
    algorithm: Algorithm, *, actor: User, change: str, **declaration: Any
) -> Algorithm:
    """A material change needs new tests and a new declaration (OTF §65.4)."""
    require_keeper(actor, algorithm.company)
    algorithm = _lock_live(algorithm)
    _declare(algorithm, actor, change=change, **declaration)
    _tell_officers(algorithm, "change", _("Declared a material change"), actor)
    return algorithm


@transaction.atomic
def name_supervisor(algorithm: Algorithm, *, actor: User, supervisor: User) -> Algorithm:
    """Make another supervising broker responsible for the algorithm's orders."""
    require_keeper(actor, algorithm.company)
    algorithm = _lock_live(algorithm)
    algorithm.supervisor = supervisor
    _check_supervisor(algorithm)
    algorithm.save(update_fields=["supervisor"])
    summary = phrase(_("Made %(name)s responsible for the algorithm"), name=supervisor)
    _tell_officers(algorithm, "name_supervisor", summary, actor)
    return algorithm


@transaction.atomic
def register(algorithm: Algorithm, *, actor: User) -> Algorithm:
    """Enter the algorithm in the register. Its orders are taken from now on."""
    require(actor, *REGISTRARS)
    algorithm = lock(algorithm, "register")
    _check_supervisor(algorithm)
    _check_software(algorithm)
    algorithm.registered_at = timezone.now()
    return _move(algorithm, "register", actor)


@transaction.atomic
def refuse(algorithm: Algorithm, *, actor: User, reason: str) -> Algorithm:
    """The member can mend what is wrong, and notify the same id again."""
    require(actor, *REGISTRARS)
    return _move(lock(algorithm, "refuse"), "refuse", actor, reason)


@transaction.atomic
def suspend(algorithm: Algorithm, *, actor: User, reason: str) -> Algorithm:
    """Remove the algorithm's orders, and take no more for now."""
    require(actor, *GUARDIANS)
    algorithm = lock(algorithm, "suspend")
    _remove_orders(algorithm, actor)
    return _move(algorithm, "suspend", actor, reason)


@transaction.atomic
def reinstate(algorithm: Algorithm, *, actor: User, reason: str) -> Algorithm:
    """Take the algorithm's orders again."""
    require(actor, *GUARDIANS)
    return _move(lock(algorithm, "reinstate"), "reinstate", actor, reason)


@transaction.atomic
def withdraw(algorithm: Algorithm, *, actor: User, reason: str) -> Algorithm:
    """The member stops using the algorithm. Its orders are removed."""
    require_keeper(actor, algorithm.company)
    algorithm = lock(algorithm, "withdraw")
    _remove_orders(algorithm, actor)
    return _move(algorithm, "withdraw", actor, reason)


def require_keeper(actor: User, company: Company) -> None:
    require_company(actor, company)
    if not keeps_algorithms(actor):
        message = _("Only a representative or a supervising broker can do this.")
        raise Forbidden("not_supervising", message)


def _lock_live(algorithm: Algorithm) -> Algorithm:
    algorithm = lock(algorithm)
    if algorithm.state not in Algorithm.LIVE:
        raise Conflict("wrong_state", _("The algorithm is no longer in the register."))
    return algorithm


def _check_markets(algorithm: Algorithm) -> None:
    own = admissions_in_force().filter(membership__company=algorithm.company)
    admitted = set(own.values_list("market", flat=True))
    if not algorithm.markets or not admitted.issuperset(algorithm.markets):
        message = _("Choose among the markets to which your company is admitted.")
        raise Refusal("not_admitted", message, field="markets")


def _check_supervisor(algorithm: Algorithm) -> None:
    for venue in algorithm.venues:
        if not is_supervising_broker(algorithm.supervisor, algorithm.company_id, venue):
            message = _("The responsible person must be a supervising broker on: %(venue)s.")
            text, rule = phrase(message, venue=venue), ALGORITHM_BASIS[venue]
            raise Refusal("supervisor_required", text, rule=rule, field="supervisor")


def _check_regulators(algorithm: Algorithm) -> None:
    field = "regulators_informed_on"
    if algorithm.regulators_informed_on:
        _check_past(algorithm.regulators_informed_on, field)
    elif financial := [Market(each) for each in algorithm.markets if each not in ENERGY_MARKETS]:
        message = _("For financial instruments, first inform KNF and your home regulator.")
        rule = ALGORITHM_BASIS[financial[0].venue]
        raise Refusal("regulators_not_informed", message, rule=rule, field=field)


def _check_software(algorithm: Algorithm) -> None:
    if Venue.OTF not in algorithm.venues:
        return
    states = set(algorithm.company.conformance_tests.values_list("state", flat=True))
    if states - {ConformanceTest.State.WITHDRAWN} and ConformanceTest.State.APPROVED not in states:
        message = _("The member's own software has not been allowed yet.")
        raise Conflict("software_not_allowed", message, rule="OTF §30")


def _check_past(day: date, field: str) -> None:
    if day > today():
        raise Refusal("future_day", _("The day has not come yet."), field=field)


def _declare(
    algorithm: Algorithm,
    actor: User,
    *,
    version: str,
    tested_on: date,
    tests: str,
    is_tested: bool,
    change: str = "",
) -> None:
    if not (is_tested and tests.strip()):
        message = _("Declare that the algorithm was tested, and describe how.")
        rule = ALGORITHM_BASIS[algorithm.venues[0]]
        raise Refusal("not_tested", message, rule=rule, field="is_tested")
    _check_past(tested_on, "tested_on")
    if algorithm.declarations.filter(version=version).exists():
        raise Conflict("version_declared", _("This version is already declared."), field="version")
    AlgorithmDeclaration.objects.create(
        algorithm=algorithm,
        version=version,
        tested_on=tested_on,
        tests=tests,
        change=change,
        declared_by=actor,
    )


def _tell_officers(algorithm: Algorithm, action: str, summary: Any, actor: User) -> None:
    kind = f"algorithm.{action}"
    audit.record(kind, summary, actor=actor, about=algorithm)
    title = phrase(_("Algorithm %(code)s of %(company)s"), code=algorithm, company=actor.company)
    link = reverse("admin:trading_algorithm_change", args=[algorithm.pk])
    notices.tell_role(Role.OFFICER, kind, title, summary, about=algorithm, link=link)


def _move(algorithm: Algorithm, transition: str, actor: User, reason: str = "") -> Algorithm:
    algorithm.reason = reason
    advance(algorithm, transition, actor=actor, reason=reason)
    company, state = algorithm.company, Algorithm.State(algorithm.state)
    readers = company.users.filter(is_representative=True) | company.users.filter(
        pk=algorithm.supervisor_id
    )
    notices.tell_company(
        company,
        f"algorithm.{state}",
        phrase(_("Algorithm %(code)s: %(state)s"), code=algorithm, state=state),
        verbatim(reason) if reason else "",
        about=algorithm,
        link=algorithm.get_absolute_url(),
        data={"algorithm": algorithm.pk, "code": algorithm.code},
        mail_to=readers.filter(is_active=True),
    )
    return algorithm


def _remove_orders(algorithm: Algorithm, actor: User) -> None:
    member = algorithm.company_id
    live = Order.objects.filter(company=member, algorithm=algorithm.code).live()
    for market in algorithm.markets:
        if ids := tuple(live.filter(market=market).values_list("id", flat=True)):
            removal = commands.Remove(member, orders=ids)
            journal.submit(market, removal, actor=actor, company_id=member)
