"""A member's algorithms, the tests of its software, and its order-to-trade ratios."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.cells import Column, Link, badge
from core.ui.portal import PortalPages
from core.ui.sections import Section, table
from core.ui.steps import Step
from core.venues import Market
from trading.filters import RatioFilter
from trading.forms import algorithms as forms
from trading.models import Algorithm, ConformanceTest, OrderRatio
from trading.selectors import algorithms as selectors
from trading.services import algorithms, conformance

MEMBERS = {Role.MEMBER}


def _verdict(ratio: OrderRatio) -> str:
    return badge(_("yes"), "bad") if ratio.is_exceeded else badge(_("no"), "good")


MARKETS: Column = (_("Markets"), lambda algorithm: [Market(each) for each in algorithm.markets])
SUPERVISOR: Column = (_("Responsible supervising broker"), "supervisor__full_name")
ALGORITHM_FACTS: list[Column] = [
    "state", "reason", MARKETS, "purpose", SUPERVISOR, "regulators_informed_on", "notified_at",
    "registered_at",
]  # fmt: skip
SOFTWARE: Column = (_("Software and version"), lambda test: test.software or _("not named yet"))
TEST_FACTS: list[Column] = [
    "state", SOFTWARE, "requested_at", "scheduled_for", "instructions", "has_passed", "findings",
]  # fmt: skip
BY_NUMBER: Column = (_("Ratio by number"), "by_number")
BY_VOLUME: Column = (_("Ratio by volume"), "by_volume")
EXCEEDED: Column = (_("Maximum exceeded"), _verdict)
RATIO_FACTS: list[Column] = [
    "day", "instrument", EXCEEDED, "orders", "executed_orders", BY_NUMBER, "max_by_number",
    "order_volume", "traded_volume", BY_VOLUME, "max_by_volume",
]  # fmt: skip
ABOUT_RATIOS = _(
    "Orders divided by executed orders, less one, and the same by volume. An entry and a "
    "cancellation count once; a change and a dropped Fill and Kill or Fill or Kill count twice."
)


def declarations(algorithm: Algorithm, user: User) -> Section:
    columns: list[Column] = [
        "version", "tested_on", "change", "tests", (_("Declared by"), "declared_by__full_name"),
        "declared_at",
    ]  # fmt: skip
    found = algorithm.declarations.select_related("declared_by")
    return table(_("Test declarations"), found, columns, user)


def _by_keeper(record: Any, user: User) -> bool:
    return selectors.keeps_algorithms(user)


def _by_keeper_while_live(algorithm: Algorithm, user: User) -> bool:
    return algorithm.state in Algorithm.LIVE and selectors.keeps_algorithms(user)


class AlgorithmPages(PortalPages):
    name = "algorithm"
    title = _("Algorithms")
    introduction = _("An order that names an algorithm is taken only once that one is registered.")
    empty = _("Your company has notified no algorithm. Notify each before its first order.")
    roles = MEMBERS
    search_fields = ["code"]
    columns = ["code", MARKETS, SUPERVISOR, "state"]
    facts = ALGORITHM_FACTS
    list_steps = [
        Step(
            "notify",
            _("Notify an algorithm"),
            algorithms.notify,
            MEMBERS,
            forms.AlgorithmForm,
            done=_("The algorithm is notified. Wait for its registration before you use it."),
            when=_by_keeper,
        )
    ]
    steps = [
        Step(
            "declare-change",
            _("Declare a material change"),
            algorithms.declare_change,
            MEMBERS,
            forms.ChangeForm,
            when=_by_keeper_while_live,
        ),
        Step(
            "name-supervisor",
            _("Change the responsible broker"),
            algorithms.name_supervisor,
            MEMBERS,
            forms.SupervisorForm,
            when=_by_keeper_while_live,
        ),
        Step(
            "withdraw",
            _("Stop using it"),
            algorithms.withdraw,
            MEMBERS,
            ReasonForm,
            when=_by_keeper_while_live,
            explanation=_(
                "Its orders are removed. If this ends your algorithmic trading in financial "
                "instruments, inform KNF and your home regulator."
            ),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Algorithm]:
        return selectors.algorithms(user)

    def sections(self, record: Algorithm, user: User) -> Iterator[Section]:
        yield declarations(record, user)

    def list_links(self, user: User) -> Sequence[Link]:
        return [
            Link(_("Conformance tests"), reverse("conformance-test-list")),
            Link(_("Order-to-trade ratios"), reverse("order-ratio-list")),
        ]


class ConformanceTestPages(PortalPages):
    name = "conformance-test"
    title = _("Conformance tests")
    introduction = _("A member of the OTF has its own software tested before it connects with it.")
    empty = _("No software of your company has been tested. Trading in this portal needs no test.")
    roles = MEMBERS
    columns = [SOFTWARE, "scheduled_for", "state"]
    facts = TEST_FACTS
    list_steps = [
        Step(
            "request",
            _("Ask for a test"),
            conformance.request_test,
            MEMBERS,
            forms.SoftwareForm,
            done=_("The request is filed. The exchange will set the time of the test."),
            when=_by_keeper,
        )
    ]
    steps = [
        Step(
            "withdraw",
            _("Withdraw from the test"),
            conformance.withdraw,
            MEMBERS,
            ReasonForm,
            "withdraw",
            _by_keeper,
            danger=True,
        )
    ]

    def visible(self, user: User) -> QuerySet[ConformanceTest]:
        return selectors.conformance_tests(user)


class RatioPages(PortalPages):
    name = "order-ratio"
    title = _("Order-to-trade ratios")
    introduction = ABOUT_RATIOS
    empty = _("A session is measured when its trades go to clearing.")
    roles = MEMBERS
    filterset_class = RatioFilter
    columns = ["day", "instrument", "orders", "executed_orders", BY_NUMBER, BY_VOLUME, EXCEEDED]
    facts = RATIO_FACTS

    def visible(self, user: User) -> QuerySet[OrderRatio]:
        return selectors.ratios(user)
