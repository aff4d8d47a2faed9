from collections.abc import Iterator

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.admin import RecordAdmin
from core.ui.cells import Link
from core.ui.navigation import Group
from core.ui.sections import Section
from core.ui.steps import Step
from trading.forms import algorithms as forms
from trading.models import Algorithm, ConformanceTest, OrderRatio
from trading.selectors import algorithms as selectors
from trading.selectors.orders import OVERSEERS
from trading.services import algorithms, conformance
from trading.services.algorithms import GUARDIANS, REGISTRARS
from trading.services.conformance import TESTERS
from trading.views import algorithms as shown

COMPANY_SEARCH = ["company__name", "company__code"]


@admin.register(Algorithm)
class AlgorithmAdmin(RecordAdmin):
    roles = OVERSEERS
    menu = (Group.TRADING, "code", 80)
    search_fields = ["code", *COMPANY_SEARCH]
    list_filter = ["state"]
    columns = ["code", "company", shown.MARKETS, shown.SUPERVISOR, "state"]
    facts = ["company", *shown.ALGORITHM_FACTS]
    steps = [
        Step(
            "register",
            _("Enter in the register"),
            algorithms.register,
            REGISTRARS,
            transition="register",
            explanation=_("Orders with this algorithm's id are taken from then on."),
        ),
        Step(
            "refuse", _("Refuse"), algorithms.refuse, REGISTRARS, ReasonForm, "refuse", danger=True
        ),
        Step(
            "suspend",
            _("Suspend the algorithm"),
            algorithms.suspend,
            GUARDIANS,
            ReasonForm,
            "suspend",
            explanation=_("Its orders are removed, and no new ones are taken."),
            danger=True,
        ),
        Step(
            "reinstate",
            _("Reinstate the algorithm"),
            algorithms.reinstate,
            GUARDIANS,
            ReasonForm,
            "reinstate",
        ),
    ]

    def visible(self, user: User) -> QuerySet[Algorithm]:
        return selectors.algorithms(user)

    def sections(self, record: Algorithm, user: User) -> Iterator[Section]:
        yield shown.declarations(record, user)

    def list_links(self, user: User) -> list[Link]:
        return [
            Link(_("Conformance tests"), reverse("admin:trading_conformancetest_changelist")),
            Link(_("Order-to-trade ratios"), reverse("admin:trading_orderratio_changelist")),
        ]


@admin.register(ConformanceTest)
class ConformanceTestAdmin(RecordAdmin):
    roles = OVERSEERS
    search_fields = ["software", *COMPANY_SEARCH]
    list_filter = ["state"]
    columns = [shown.SOFTWARE, "company", "scheduled_for", "state"]
    facts = ["company", *shown.TEST_FACTS]
    steps = [
        Step(
            "schedule",
            _("Set the date"),
            conformance.schedule,
            TESTERS,
            forms.ScheduleForm,
            "schedule",
        ),
        Step(
            "record-result",
            _("Record the result"),
            conformance.record_result,
            TESTERS,
            forms.ResultForm,
            "record_result",
        ),
        Step(
            "decide", _("Decide"), conformance.decide, {Role.BOARD}, forms.DecisionForm, "approve"
        ),
    ]

    def visible(self, user: User) -> QuerySet[ConformanceTest]:
        return selectors.conformance_tests(user)


class ExceededFilter(admin.SimpleListFilter):
    title = _("Maximum exceeded")
    parameter_name = "exceeded"

    def lookups(self, request: HttpRequest, model_admin: object) -> list[tuple[str, str]]:
        return [("yes", str(_("yes"))), ("no", str(_("no")))]

    def queryset(
        self, request: HttpRequest, queryset: QuerySet[OrderRatio]
    ) -> QuerySet[OrderRatio]:
        return queryset.filter(breach__isnull=self.value() == "no") if self.value() else queryset


@admin.register(OrderRatio)
class OrderRatioAdmin(RecordAdmin):
    roles = OVERSEERS
    introduction = shown.ABOUT_RATIOS
    search_fields = ["=company__code", "=instrument__code"]
    list_filter = [ExceededFilter, "instrument__market"]
    columns = ["day", "company", "instrument", shown.BY_NUMBER, shown.BY_VOLUME, shown.EXCEEDED]
    facts = ["company", *shown.RATIO_FACTS]

    def visible(self, user: User) -> QuerySet[OrderRatio]:
        return selectors.ratios(user)
