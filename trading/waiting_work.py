"""Landing-page tasks about market makers, algorithms and conformance tests."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui.cells import page_url
from core.ui.navigation import Task
from trading.models import Algorithm, ConformanceTest, MakerAgreement
from trading.selectors import algorithms, makers

Agreement, Test = MakerAgreement.State, ConformanceTest.State

AGREEMENT_WORK = {
    Role.BOARD: (Agreement.PROPOSED, _("Decide on the market-making proposal of %(company)s")),
    Role.CLEARING: (Agreement.CONCLUDED, _("Confirm the market-making accounts of %(company)s")),
}
TEST_WORK = {
    (Role.OFFICER, Test.REQUESTED): _("Set a date for the conformance test of %(test)s"),
    (Role.OFFICER, Test.SCHEDULED): _("Record the result of the conformance test of %(test)s"),
    (Role.BOARD, Test.HELD): _("Decide on the own software of %(test)s"),
    (Role.MEMBER, Test.SCHEDULED): _("Take part in the conformance test of %(test)s"),
}


def on_agreements(user: User) -> Iterator[Task]:
    if user.role not in AGREEMENT_WORK:
        return
    state, label = AGREEMENT_WORK[Role(user.role)]
    found = MakerAgreement.objects.select_related("company").order_by("id")
    for agreement in found.filter(state=state):
        yield Task(phrase(label, company=agreement.company), page_url(agreement, user))
    if user.role == Role.BOARD:
        label = _("Extend or terminate agreement %(agreement)s: its series no longer trade")
        in_force = found.filter(state=Agreement.IN_FORCE)
        for agreement in in_force.exclude(duties__instrument__in=makers.open_to_agreements()):
            yield Task(phrase(label, agreement=agreement), page_url(agreement, user))


def on_algorithms(user: User) -> Iterator[Task]:
    found = algorithms.algorithms(user).order_by("id")
    if user.role == Role.OFFICER:
        label = _("Register or refuse algorithm %(code)s of %(company)s")
        for each in found.filter(state=Algorithm.State.NOTIFIED):
            yield Task(phrase(label, code=each, company=each.company), page_url(each, user))
    elif user.is_representative:
        label = _("Name a supervising broker for algorithm %(code)s")
        for each in algorithms.unsupervised(user):
            yield Task(phrase(label, code=each), page_url(each, user))


def on_conformance_tests(user: User) -> Iterator[Task]:
    labels = {state: label for (role, state), label in TEST_WORK.items() if role == user.role}
    for test in algorithms.conformance_tests(user).filter(state__in=labels).order_by("id"):
        ahead = test.scheduled_for if test.state == Test.SCHEDULED else None
        if ahead and (ahead > timezone.now()) != (user.role == Role.MEMBER):
            continue  # The member's turn comes before the date, and the officer's after it.
        deadline = ahead if user.role == Role.MEMBER else None
        yield Task(phrase(labels[Test(test.state)], test=test), page_url(test, user), deadline)
