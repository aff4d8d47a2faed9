"""A member's USE units and ZUP codes in the portal, and what the admin shares with it."""

from collections.abc import Sequence
from datetime import timedelta

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.forms import DayField, ReasonField, ScanField, StepForm
from core.models import User
from core.roles import Role
from core.ui.cells import Column
from core.ui.portal import PortalPages
from core.ui.steps import Step, for_representative
from membership.models import DeliveryCode
from membership.selectors.delivery import delivery_codes
from membership.services import delivery

COLUMNS: Sequence[Column] = [
    "code",
    "market",
    (_("Lender"), lambda entry: entry.lender or _("the member's own")),
    "state",
    "first_day",
    "last_day",
]
FACTS: Sequence[Column] = [*COLUMNS, "filed_at", "wanted_from", "statement", "resolution", "reason"]
INTRODUCTION = _(
    "Power is delivered through a USE unit, and gas through a ZUP code. Where a member has "
    "several, the one that started last carries its deliveries."
)


class FilingForm(StepForm):
    market = forms.ChoiceField(label=_("Kind"), choices=DeliveryCode.KINDS)
    code = forms.CharField(label=_("Code"), max_length=40)
    wanted_from = DayField(label=_("First delivery day"))
    lender = forms.CharField(
        label=_("Lender"),
        max_length=250,
        required=False,
        help_text=_("Only if the code is not your own."),
    )
    statement = ScanField(label=_("Lender's statement"), required=False)


class FirstDayForm(StepForm):
    first_day = DayField(label=_("First delivery day"))

    def prepare(self) -> None:
        tomorrow = today() + timedelta(days=1)
        self.fields["first_day"].initial = max(self.record.wanted_from, tomorrow)


class LastDayForm(StepForm):
    last_day = DayField(label=_("Last delivery day"), initial=today)
    reason = ReasonField(label=_("Reason"))


def is_running(entry: DeliveryCode, user: User) -> bool:
    return entry.last_day is None or entry.last_day >= today()


class DeliveryCodePages(PortalPages):
    name = "delivery-code"
    roles = {Role.MEMBER}
    title = _("USE units and ZUP codes")
    introduction = INTRODUCTION
    columns = COLUMNS
    facts = FACTS
    list_steps = [
        Step(
            "new",
            _("File a unit or code"),
            delivery.file,
            roles,
            FilingForm,
            when=for_representative,
            explanation=_(
                "A lent unit or code needs the Board's consent. Attach the lender's signed "
                "statement, which names your company, the code and the day from which it is lent."
            ),
        )
    ]
    steps = [
        Step(
            "withdraw",
            _("Withdraw the request"),
            delivery.withdraw,
            roles,
            transition="withdraw",
            when=for_representative,
        ),
        Step(
            "end",
            _("Set the last delivery day"),
            delivery.end,
            roles,
            LastDayForm,
            "end",
            when=lambda entry, user: user.is_representative and is_running(entry, user),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[DeliveryCode]:
        return delivery_codes(user)
