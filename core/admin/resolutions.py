from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from core.admin.appeals import RECORD_APPEAL
from core.forms import MomentField, ReasonForm, StepForm
from core.models import Resolution
from core.resolution_kinds import kind_choices
from core.roles import INSIDERS, STAFF, Role
from core.services import resolutions
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.records import pdf_link
from core.ui.steps import Step
from core.views.resolutions import ResolutionText


class DeliveryForm(StepForm):
    delivered_at = MomentField(label=_("Delivered at"))


class KindFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        return kind_choices()

    def queryset(self, request: Any, queryset: Any) -> Any:
        return queryset.filter(kind=self.value()) if self.value() else queryset


@admin.register(Resolution)
class ResolutionAdmin(ResolutionText, RecordAdmin):
    roles = INSIDERS
    menu = (Group.DECISIONS, "gavel", 10)
    columns = [
        (_("Resolution"), str),
        "kind",
        "company",
        "state",
        "adopted_at",
        ("PDF", pdf_link),
    ]
    facts = [*ResolutionText.facts, (_("Concerns"), "about"), "drafted_by", "drafted_at"]
    list_filter = ["state", "body", "venue", KindFilter]
    search_fields = ["number", "title", "company__name", "legal_basis"]
    steps = [
        Step(
            "adopt",
            _("Adopt"),
            resolutions.adopt,
            {Role.BOARD, Role.COUNCIL},
            transition="adopt",
            when=lambda draft, user: user.role == draft.body and user != draft.drafted_by,
            explanation=_("The resolution gets its number and takes effect. It cannot be changed."),
            done=_("The resolution is adopted."),
        ),
        Step(
            "discard",
            _("Discard the draft"),
            resolutions.discard,
            STAFF,
            ReasonForm,
            transition="discard",
            when=lambda draft, user: user.role == draft.body or user == draft.drafted_by,
            danger=True,
        ),
        Step(
            "deliver",
            _("Record the delivery"),
            resolutions.record_delivery,
            {Role.OFFICER},
            DeliveryForm,
            when=lambda found, user: found.adopted_at and found.company and not found.delivered_at,
            explanation=_("The time for an appeal runs from the delivery."),
        ),
        RECORD_APPEAL,
    ]
