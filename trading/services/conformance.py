"""Conformance tests of the software with which a member connects to the exchange (OTF §30)."""

from datetime import datetime

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Conflict, Refusal
from core.models import Company, User
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import notices, resolutions
from core.text import phrase, verbatim
from core.venues import Venue
from core.workflow import advance, lock
from membership.selectors import membership_of
from trading.models import ConformanceTest
from trading.services.algorithms import require_keeper
from trading.services.orders import company_of

State = ConformanceTest.State
TESTERS = frozenset({Role.OFFICER, Role.CHAIR})
BASIS = "OTF §30"

# The Board decides at once, so the service has already carried it out.
DECISION = ResolutionKind(
    "own_software",
    _("Decision on a member's own software"),
    frozenset(),
    lambda resolution, actor: None,
)


@transaction.atomic
def request_test(*, actor: User, software: str) -> ConformanceTest:
    """Ask for a test of new software, of a new version, or of one that failed before."""
    company = company_of(actor)
    require_keeper(actor, company)
    if membership_of(lock(company), Venue.OTF) is None:
        raise Refusal("not_member", _("These tests are for members of the OTF."), rule=BASIS)
    standing = company.conformance_tests.exclude(state__in=[State.REFUSED, State.WITHDRAWN])
    if standing.filter(software__iexact=software).exists():
        message = _("This software is already allowed, or is being tested.")
        raise Conflict("already_requested", message, field="software")
    return _open(company, software, actor)


@transaction.atomic
def call_for_test(company: Company, *, actor: Actor) -> None:
    """An admitted member declared its own software, so it owes a test unless it has had one."""
    require(actor, Role.BOARD, Role.COUNCIL)
    if not company.conformance_tests.exclude(state__in=[State.REFUSED, State.WITHDRAWN]).exists():
        _open(company, "", actor)


@transaction.atomic
def schedule(
    test: ConformanceTest, *, actor: User, scheduled_for: datetime, instructions: str
) -> ConformanceTest:
    """Set or move the date on which the member must take part."""
    require(actor, *TESTERS)
    test = lock(test, "schedule")
    if scheduled_for <= timezone.now():
        raise Refusal("past_moment", _("Choose a time still to come."), field="scheduled_for")
    test.scheduled_for, test.instructions = scheduled_for, instructions
    advance(test, "schedule", actor=actor, at=scheduled_for)
    notices.tell_company(
        test.company,
        "conformance_test.scheduled",
        phrase(_("Take part in the conformance test at %(moment)s"), moment=scheduled_for),
        verbatim(instructions),
        about=test,
        link=test.get_absolute_url(),
        data={"test": test.pk, "scheduled_for": scheduled_for},
    )
    return test


@transaction.atomic
def record_result(
    test: ConformanceTest, *, actor: User, software: str, has_passed: bool, findings: str
) -> ConformanceTest:
    """Say what was tested, and how it went. A member that stayed away has not passed."""
    require(actor, *TESTERS)
    test = lock(test, "record_result")
    if test.scheduled_for and timezone.now() < test.scheduled_for:
        raise Conflict("too_early", _("The date of the test has not come yet."), rule=BASIS)
    test.software, test.has_passed, test.findings = software, has_passed, findings
    advance(test, "record_result", actor=actor, has_passed=has_passed)
    _tell(Role.BOARD, test, "held")
    return test


@transaction.atomic
def decide(test: ConformanceTest, *, actor: User, allow: bool, reason: str = "") -> ConformanceTest:
    """The Board says whether the tested software may be used."""
    require(actor, Role.BOARD)
    test = lock(test, "approve")
    if allow and not test.has_passed:
        message = _("Software that has not passed the test cannot be allowed.")
        raise Refusal("test_failed", message, rule=BASIS, field="allow")
    if not allow and not reason.strip():
        raise Refusal("reasons_required", _("This resolution needs reasons."), field="reason")
    advance(test, "approve" if allow else "refuse", actor=actor, reason=reason)
    verdict = "może" if allow else "nie może"
    resolutions.decide(
        DECISION,
        actor=actor,
        title="korzystania z własnego oprogramowania Członka OTF",
        legal_basis=BASIS,
        provisions=[
            f"{test.company.name} {verdict} łączyć się z systemem giełdy za pomocą "
            f"oprogramowania „{test.software}”."
        ],
        reasons=reason or test.findings,
        about=test,
        company=test.company,
        venue=Venue.OTF,
    )
    return test


@transaction.atomic
def withdraw(test: ConformanceTest, *, actor: User, reason: str) -> ConformanceTest:
    """The member will not use the software after all."""
    require_keeper(actor, test.company)
    test = lock(test, "withdraw")
    advance(test, "withdraw", actor=actor, reason=reason)
    _tell(Role.OFFICER, test, "withdrawn")
    return test


def _open(company: Company, software: str, actor: Actor) -> ConformanceTest:
    test = ConformanceTest.objects.create(company=company, software=software)
    summary = _("Asked for a conformance test")
    audit.record("conformancetest.request", summary, actor=actor, about=test)
    _tell(Role.OFFICER, test, "requested")
    return test


def _tell(role: Role, test: ConformanceTest, kind: str) -> None:
    title = phrase(_("Conformance test of %(test)s: %(state)s"), test=test, state=State(test.state))
    link = reverse("admin:trading_conformancetest_change", args=[test.pk])
    notices.tell_role(role, f"conformance_test.{kind}", title, about=test, link=link)
