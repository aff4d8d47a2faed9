from collections.abc import Iterator

from django.contrib import admin
from django.db.models import QuerySet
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
from trading.forms import makers as forms
from trading.models import MakerAgreement, QuotingDay
from trading.selectors import makers as selectors
from trading.selectors.orders import OVERSEERS, READERS
from trading.services import makers
from trading.views.makers import DAY_COLUMNS, FACTS, INSTRUMENTS, NAME, compliance

BOARD = {Role.BOARD}
ANNOUNCED = _("The public and KNF are told at once. The market maker's quotes are removed.")


@admin.register(MakerAgreement)
class AgreementAdmin(RecordAdmin):
    title = _("Market makers")
    roles = READERS
    menu = (Group.TRADING, "balance", 75)
    search_fields = ["number", "company__name", "company__code"]
    list_filter = ["state", "market"]
    columns = [NAME, "company", "market", INSTRUMENTS, "state"]
    facts = ["company", *FACTS]
    steps = [
        Step(
            "conclude",
            _("Conclude the agreement"),
            makers.conclude,
            BOARD,
            forms.ConclusionForm,
            "conclude",
            explanation=_(
                "The public and KNF are told at once. Quoting starts when the clearing house "
                "confirms the accounts."
            ),
        ),
        Step(
            "decline",
            _("Decline the proposal"),
            makers.decline,
            BOARD,
            ReasonForm,
            "decline",
            danger=True,
        ),
        Step(
            "confirm-accounts",
            _("Confirm the accounts"),
            makers.confirm_accounts,
            {Role.CLEARING},
            forms.AccountsForm,
            "start",
            explanation=_("The market maker's duty starts with this confirmation."),
        ),
        Step(
            "extend", _("Add instruments"), makers.extend, BOARD, forms.InstrumentsForm, "terminate"
        ),
        Step("resume", _("Resume the agreement"), makers.resume, BOARD, ReasonForm, "resume"),
        Step(
            "suspend",
            _("Suspend the agreement"),
            makers.suspend,
            BOARD,
            ReasonForm,
            "suspend",
            explanation=ANNOUNCED,
            danger=True,
        ),
        Step(
            "terminate",
            _("Terminate the agreement"),
            makers.terminate,
            BOARD,
            forms.TerminationForm,
            "terminate",
            explanation=ANNOUNCED,
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[MakerAgreement]:
        return selectors.agreements(user)

    def sections(self, record: MakerAgreement, user: User) -> Iterator[Section]:
        return compliance(record, user) if user.role in OVERSEERS else iter(())

    def list_links(self, user: User) -> list[Link]:
        days = Link(_("Days of market making"), reverse("admin:trading_quotingday_changelist"))
        return [days] if user.role in OVERSEERS else []


@admin.register(QuotingDay)
class QuotingDayAdmin(RecordAdmin):
    roles = OVERSEERS
    search_fields = ["agreement__number", "agreement__company__name", "instrument__code"]
    list_filter = ["is_met", "agreement__market"]
    columns = [DAY_COLUMNS[0], "agreement", *DAY_COLUMNS[1:]]

    def visible(self, user: User) -> QuerySet[QuotingDay]:
        return selectors.quoting_days(user)
