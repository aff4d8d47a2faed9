from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import Resolution, User
from core.ui.admin import RecordAdmin
from core.ui.steps import Step
from membership.models import DeliveryCode
from membership.selectors.delivery import delivery_codes
from membership.selectors.members import MEMBER_READERS
from membership.services import delivery
from membership.services.cases import DRAFTERS
from membership.views import delivery as pages

BY_RESOLUTION = _("The Board adopts a resolution at once. An officer puts a draft before it.")


def _is_drafted(entry: DeliveryCode) -> bool:
    return Resolution.objects.about(entry).filter(state=Resolution.State.DRAFT).exists()


@admin.register(DeliveryCode)
class DeliveryCodeAdmin(RecordAdmin):
    roles = MEMBER_READERS
    introduction = pages.INTRODUCTION
    columns = [pages.COLUMNS[0], "company", *pages.COLUMNS[1:]]
    facts = ["company", *pages.FACTS]
    list_filter = ["market", "state"]
    search_fields = ["code", "lender", "company__name"]
    steps = [
        Step(
            "accept",
            _("Confirm the member's own code"),
            delivery.accept,
            DRAFTERS,
            pages.FirstDayForm,
            "accept",
            when=lambda entry, user: not entry.lender,
        ),
        Step(
            "consent",
            _("Consent to the lent code"),
            delivery.accept,
            DRAFTERS,
            pages.FirstDayForm,
            "accept",
            when=lambda entry, user: entry.lender and not _is_drafted(entry),
            explanation=BY_RESOLUTION,
        ),
        Step("refuse", _("Refuse"), delivery.refuse, DRAFTERS, ReasonForm, "refuse", danger=True),
        Step(
            "end",
            _("Set the last delivery day"),
            delivery.end,
            DRAFTERS,
            pages.LastDayForm,
            "end",
            when=pages.is_running,
        ),
        Step(
            "revoke",
            _("Withdraw the consent"),
            delivery.revoke,
            DRAFTERS,
            pages.LastDayForm,
            "revoke",
            when=lambda entry, user: entry.lender and pages.is_running(entry, user),
            explanation=BY_RESOLUTION,
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[DeliveryCode]:
        return delivery_codes(user)
