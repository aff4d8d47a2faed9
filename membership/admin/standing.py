from collections.abc import Callable, Collection

from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from core.forms import ReasonForm, StepForm
from core.roles import INSIDERS, Role
from core.services.resolutions import draft_about
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step
from membership.models import Measure, Membership, RemedyCall, Resignation, Revocation, Suspension
from membership.selectors.members import MEMBER_READERS
from membership.services import (
    inspections,
    measures,
    remedy_calls,
    resignations,
    revocations,
    suspension_ends,
    suspensions,
)
from membership.services.cases import DRAFTERS
from membership.services.remedy_calls import CALLERS
from membership.views import standing_forms as forms
from membership.views import standing_records as records
from membership.views.standing import is_current, may_resign

DRAFTED = _("The draft now waits for the Board.")


def _drafting(
    slug: str,
    label: StrOrPromise,
    service: Callable[..., object],
    form: type[StepForm],
    roles: Collection[Role] = DRAFTERS,
) -> Step:
    return Step(slug, label, service, roles, form, when=is_current, done=DRAFTED)


@admin.register(Membership)
class MembershipAdmin(records.MembershipText, RecordAdmin):
    roles = MEMBER_READERS
    menu = (Group.MEMBERSHIP, "verified_user", 30)
    columns = ["company", "venue", records.STANDING, records.OPEN_MARKETS, "effective_from"]
    list_filter = ["venue", "category"]
    search_fields = ["company__name", "company__code", "company__vat_number"]
    steps = [
        _drafting(
            "call", _("Propose a call to remedy"), remedy_calls.propose, forms.CallForm, CALLERS
        ),
        _drafting("warn", _("Propose a warning"), measures.propose_warning, forms.ReasonsForm),
        _drafting("fine", _("Propose a fine"), measures.propose_fine, forms.FineForm),
        _drafting(
            "suspend", _("Propose a suspension"), suspensions.propose, forms.UncalledSuspensionForm
        ),
        _drafting("revoke", _("Propose a revocation"), revocations.propose, forms.RevocationForm),
        Step(
            "inspect",
            _("Order an inspection"),
            inspections.order,
            DRAFTERS,
            forms.InspectionForm,
            when=is_current,
        ),
        Step(
            "resign",
            _("Record a resignation"),
            resignations.file,
            {Role.OFFICER},
            forms.ResignationLetterForm,
            when=may_resign,
        ),
        Step(
            "suspend-at-once",
            _("Suspend at once"),
            suspensions.suspend_at_once,
            {Role.BOARD},
            forms.UrgentSuspensionForm,
            when=is_current,
            explanation=_(
                "You adopt the resolution now, with no call to remedy. "
                "The member's orders are removed."
            ),
            danger=True,
        ),
        Step(
            "request-suspension",
            _("Request a suspension"),
            suspensions.request,
            {Role.CLEARING},
            forms.ClearingRequestForm,
            when=is_current,
            explanation=_(
                "On RIF the member's orders are removed at once. On the OTF the Board decides."
            ),
            danger=True,
        ),
    ]


class CaseAdmin(RecordAdmin):
    roles: Collection[Role] = INSIDERS
    introduction = _("A new matter starts on the page of the membership that it concerns.")
    list_filter = ["state", "membership__venue"]
    search_fields = ["company__name", "company__code", "resolution__number"]


@admin.register(RemedyCall)
class CallAdmin(records.CallText, CaseAdmin):
    menu = (Group.MEMBERSHIP, "campaign", 31)
    steps = [
        Step(
            "confirm", _("Confirm the remedy"), remedy_calls.confirm, CALLERS, ReasonForm, "confirm"
        ),
        Step(
            "suspend",
            _("Propose a suspension"),
            suspensions.propose_after_call,
            DRAFTERS,
            forms.SuspensionForm,
            when=lambda call, user: remedy_calls.is_overdue(call),
            done=DRAFTED,
        ),
    ]


@admin.register(Suspension)
class SuspensionAdmin(records.SuspensionText, CaseAdmin):
    roles = MEMBER_READERS
    menu = (Group.MEMBERSHIP, "block", 32)
    steps = [
        Step(
            "confirm",
            _("Confirm the remedy"),
            suspension_ends.confirm_remedy,
            DRAFTERS,
            ReasonForm,
            "confirm",
            when=lambda found, user: found.remedy_by and not found.remedied_at,
            explanation=_("The suspension runs on unless the Board lifts it."),
        ),
        Step(
            "lift",
            _("Propose to lift it early"),
            suspension_ends.propose_lifting,
            DRAFTERS,
            ReasonForm,
            "lift",
            when=lambda found, user: (
                not (suspension_ends.is_requested(found) or draft_about(found))
            ),
            done=DRAFTED,
        ),
        Step(
            "withdraw",
            pgettext_lazy("suspension", "Withdraw the request"),
            suspension_ends.withdraw_request,
            {Role.CLEARING},
            ReasonForm,
            when=lambda found, user: (
                suspension_ends.is_requested(found)
                and found.state in (Suspension.State.DRAFT, Suspension.State.IMPOSED)
            ),
        ),
    ]


@admin.register(Measure)
class MeasureAdmin(records.MeasureText, CaseAdmin):
    menu = (Group.MEMBERSHIP, "warning", 33)
    list_filter = ["kind", *CaseAdmin.list_filter]


@admin.register(Revocation)
class RevocationAdmin(records.RevocationText, CaseAdmin):
    menu = (Group.MEMBERSHIP, "person_off", 34)


@admin.register(Resignation)
class ResignationAdmin(records.ResignationText, CaseAdmin):
    menu = (Group.MEMBERSHIP, "logout", 35)
    steps = [
        Step(
            "end",
            _("Propose the end of the membership"),
            resignations.propose_end,
            DRAFTERS,
            forms.LastDayForm,
            "adopt",
            when=lambda found, user: not draft_about(found),
            done=DRAFTED,
        )
    ]
