from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from brokers import forms
from brokers.models import Access, Certificate, Engagement, Enrolment, Training
from brokers.selectors import register
from brokers.services import certificates, trainings
from brokers.views.register import (
    LISTED,
    PERIOD,
    VENUES,
    RegisterPages,
    roles_in_words,
    status,
    telephones,
)
from brokers.views.trainings import EnrolmentText, TrainingText
from core.models import User
from core.roles import INSIDERS
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step


class ListedFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "listed"

    def lookups(self, request: Any, model_admin: Any) -> list[Any]:
        return [*LISTED, ("supervising", _("Supervising broker"))]

    def queryset(self, request: Any, queryset: Any) -> Any:
        if self.value() == "supervising":
            held = register.authorisations(request.user).in_force().filter(is_supervising=True)  # type: ignore[attr-defined]
            return queryset.filter(pk__in=held.values("engagement"))
        if self.value():
            return queryset.filter(effective_until__isnull=self.value() == "yes")
        return queryset


@admin.register(Engagement)
class EngagementAdmin(RegisterPages, RecordAdmin):
    roles = INSIDERS
    title = _("Broker register")
    menu = (Group.MEMBERSHIP, "badge", 60)
    columns = [
        "full_name",
        "company",
        (_("Roles"), roles_in_words),
        (_("Telephone"), telephones),
        (_("State"), status),
    ]
    list_filter = [ListedFilter, "company"]
    search_fields = [
        "full_name",
        "email",
        "company__name",
        "person__knf_licence_number",
        "person__certificates__number",
    ]


@admin.register(Access)
class AccessAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.MEMBERSHIP, "key", 61)
    columns = ["engagement__full_name", "engagement__company", "venue", "kind", *PERIOD[:2]]
    facts = ["engagement", *columns[1:], "end_reason"]
    list_filter = ["venue", "kind"]
    search_fields = ["engagement__full_name", "engagement__company__name"]

    def visible(self, user: User) -> QuerySet[Access]:
        return register.accesses(user)


@admin.register(Training)
class TrainingAdmin(TrainingText, RecordAdmin):
    roles = INSIDERS
    menu = (Group.MEMBERSHIP, "school", 62)
    search_fields = ["title"]
    list_steps = [
        Step(
            "schedule",
            _("Schedule a training"),
            trainings.schedule,
            trainings.EXAMINERS,
            forms.TrainingForm,
        )
    ]


@admin.register(Enrolment)
class EnrolmentAdmin(EnrolmentText, RecordAdmin):
    roles = INSIDERS
    list_filter = ["state"]
    search_fields = ["person__full_name", "company__name"]


@admin.register(Certificate)
class CertificateAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.MEMBERSHIP, "workspace_premium", 63)
    columns = ["number", "person__full_name", VENUES, "passed_on"]
    facts = [*columns, (_("Exam"), "enrolment")]
    search_fields = ["number", "person__full_name"]
    list_steps = [
        Step(
            "record",
            _("Record a paper certificate"),
            certificates.record_certificate,
            trainings.EXAMINERS,
            forms.CertificateForm,
            explanation=_("For an exam that was not recorded here. Check the original first."),
        )
    ]

    def visible(self, user: User) -> QuerySet[Certificate]:
        return register.certificates(user)
