"""A member's own standing in the portal."""

from collections.abc import Collection, Sequence

from django.urls import include, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.ui.cells import Column
from core.ui.portal import PortalPages
from core.ui.steps import Step, for_representative
from membership.models import Membership, Resignation
from membership.services import court, remedy_calls, resignations
from membership.views import standing_forms as forms
from membership.views import standing_records as records

MEMBER = {Role.MEMBER}


def is_current(membership: Membership, user: User | None = None) -> bool:
    return membership.effective_until is None or membership.effective_until > timezone.now()


def may_resign(membership: Membership, user: User) -> bool:
    has_resigned = membership.resignations.filter(state__in=Resignation.OPEN).exists()
    is_entitled = user.is_representative or user.role == Role.OFFICER
    return is_entitled and is_current(membership) and not has_resigned


NAME_JUDGE = Step(
    "name-judge",
    _("Name a judge"),
    court.name_judge,
    {Role.MEMBER, Role.OFFICER},
    forms.SeatForm,
    "name_judge",
    when=court.seats_open_to,
    explanation=_("Each party names one judge. The Court's president names the presiding one."),
)


class OwnPages(PortalPages):
    roles: Collection[Role] = MEMBER


class MembershipPages(records.MembershipText, OwnPages):
    name = "membership"
    title = _("Standing")
    empty = _("Your company is not a member of any venue yet. Begin under Applications.")
    columns: Sequence[Column] = ["venue", records.STANDING, records.OPEN_MARKETS, "effective_from"]
    steps = [
        Step(
            "resign",
            _("Resign from the membership"),
            resignations.file,
            MEMBER,
            forms.LastDayForm,
            when=may_resign,
            done=_(
                "The resignation is filed. The membership lasts until the end that the Board sets."
            ),
            explanation=_(
                "You need give no reasons. The Board sets the end once your obligations are met. "
                "Annual fees are not refunded."
            ),
            danger=True,
        )
    ]


class CallPages(records.CallText, OwnPages):
    name = "remedycall"
    title = _("Calls to remedy")
    steps = [
        Step(
            "answer",
            _("Answer the call"),
            remedy_calls.answer,
            MEMBER,
            forms.AnswerForm,
            "reply",
            when=for_representative,
        )
    ]


class SuspensionPages(records.SuspensionText, OwnPages):
    name = "suspension"
    title = _("Suspensions")


class MeasurePages(records.MeasureText, OwnPages):
    name = "measure"
    title = _("Warnings and fines")


class RevocationPages(records.RevocationText, OwnPages):
    name = "revocation"
    title = _("Revocations")


class ResignationPages(records.ResignationText, OwnPages):
    name = "resignation"
    title = _("Resignations")
    steps = [
        Step(
            "withdraw",
            _("Withdraw the resignation"),
            resignations.withdraw,
            MEMBER,
            transition="withdraw",
            when=for_representative,
        )
    ]


class InspectionPages(records.InspectionText, OwnPages):
    name = "inspection"
    title = _("Inspections")


class DisputePages(records.DisputeText, OwnPages):
    name = "dispute"
    title = _("Exchange Court")
    columns: Sequence[Column] = [
        "number",
        (_("Claimant"), "claimant__name"),
        (_("Respondent"), "respondent__name"),
        "state",
    ]
    search_fields = ["number"]
    steps = [NAME_JUDGE]


urlpatterns = [
    path("standing/calls/", include(CallPages().urls())),
    path("standing/suspensions/", include(SuspensionPages().urls())),
    path("standing/measures/", include(MeasurePages().urls())),
    path("standing/revocations/", include(RevocationPages().urls())),
    path("standing/resignations/", include(ResignationPages().urls())),
    path("standing/inspections/", include(InspectionPages().urls())),
    path("standing/", include(MembershipPages().urls())),
    path("disputes/", include(DisputePages().urls())),
]
