from collections.abc import Iterable
from functools import partial
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from cancellations.forms import members, staff
from cancellations.models import Case
from cancellations.selectors.assessment import Assessment, Verdict, assess
from cancellations.selectors.cases import READERS, cases, next_deadline
from cancellations.services import answers, decisions, motions, requests, review, suspensions
from cancellations.ui import case_screen, people
from cancellations.views import REQUEST_TEMPLATE, decision_link
from core.calendar import has_passed
from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.admin import RecordAdmin
from core.ui.cells import Column, Link, countdown
from core.ui.navigation import Group
from core.ui.sections import Section, facts
from core.ui.steps import Step
from trading.models import Order

CHAIR, BOARD = {Role.CHAIR}, {Role.BOARD}
WITH_OVERVIEW = "cancellations/step.html"


def _assessed(case: Case) -> Assessment:
    """Once for a page, whose buttons and boxes must agree."""
    if "_assessment" not in case.__dict__:
        case.__dict__["_assessment"] = assess(case)
    return case.__dict__["_assessment"]


def _is_awaited(case: Case, user: User) -> bool:
    return case.state == Case.State.ACCEPTED and any(
        party.consent is None for party in _assessed(case).parties
    )


def _open_form(*, order: Order, actor: User) -> HttpResponse:
    return redirect("cancellation-request", order.pk)


def _deadline(case: Case) -> str | None:
    deadline = next_deadline(case)
    return countdown(deadline) if deadline and not has_passed(deadline) else None


_STEPS = [
    Step(
        "accept",
        _("Accept as correct"),
        review.accept,
        CHAIR,
        staff.CheckForm,
        transition="accept",
        explanation=_("The instrument is announced, and the other parties' time starts to run."),
        done=_("The request is announced, and the other parties are asked."),
        template=WITH_OVERVIEW,
    ),
    Step(
        "cancel",
        _("Cancel the trades"),
        partial(decisions.decide, cancel=True),
        BOARD,
        staff.DecisionForm,
        transition="grant",
        when=lambda case, user: _assessed(case).verdict == Verdict.MAY_CANCEL,
        explanation=_("The resolution is adopted and published at once. It cannot be undone."),
        done=_("The resolution is adopted."),
        template=WITH_OVERVIEW,
    ),
    Step(
        "retry",
        _("Send to the matching service again"),
        decisions.retry,
        CHAIR | BOARD,
        when=lambda case, user: decisions.has_stalled(case),
    ),
    Step(
        "confirm-error",
        _("Confirm the error"),
        review.confirm_error,
        CHAIR,
        staff.CheckForm,
        transition="confirm_error",
        explanation=_("The trades stand, but leave the daily settlement price (SZO §55)."),
        template=WITH_OVERVIEW,
    ),
    Step("dismiss", _("Find no error"), review.dismiss, CHAIR, ReasonForm, transition="dismiss"),
    Step(
        "return",
        _("Return for correction"),
        review.return_for_correction,
        CHAIR,
        staff.FaultsForm,
        transition="send_back",
        explanation=_("The applicant can correct it only within the time for filing."),
        template=WITH_OVERVIEW,
    ),
    Step("call", _("Log a call"), review.log_call, CHAIR | BOARD, staff.CallForm, quiet=True),
    Step(
        "extend",
        _("Extend the time to answer"),
        answers.extend,
        BOARD,
        staff.ExtensionForm,
        transition="grant",
        when=lambda case, user: any(party.may_answer for party in _assessed(case).parties),
    ),
    Step(
        "suspend",
        _("Suspend trading"),
        suspensions.suspend,
        CHAIR | BOARD,
        staff.SuspensionForm,
        when=lambda case, user: suspensions.may_suspend(case),
    ),
    Step(
        "resume",
        _("Resume trading"),
        suspensions.resume,
        CHAIR | BOARD,
        when=lambda case, user: suspensions.may_resume(case),
    ),
    Step(
        "answer",
        _("Record a paper answer"),
        answers.answer,
        CHAIR,
        members.AnswerForm,
        when=_is_awaited,
    ),
    Step(
        "correct",
        _("Record a paper correction"),
        requests.correct_request,
        CHAIR,
        members.RequestForm,
        when=lambda case, user: case.state == Case.State.RETURNED,
        template=REQUEST_TEMPLATE,
    ),
    Step(
        "withdraw",
        _("Record a paper withdrawal"),
        requests.withdraw_request,
        CHAIR,
        members.WithdrawalForm,
        transition="withdraw",
    ),
    Step(
        "refuse",
        _("Refuse the cancellation"),
        partial(decisions.decide, cancel=False),
        BOARD,
        staff.RefusalForm,
        transition="refuse",
        explanation=_("The resolution is adopted and published at once. It cannot be undone."),
        done=_("The resolution is adopted."),
        danger=True,
        template=WITH_OVERVIEW,
    ),
]


@admin.register(Case)
class CaseAdmin(RecordAdmin):
    roles = READERS
    menu = (Group.TRADING, "undo", 40)
    empty = _("No cancellation has been requested.")
    columns = [
        "number",
        (_("Concerns"), lambda case: case.target),
        "state",
        (_("Applicant or ground"), lambda case: case.company or case.get_ground_display()),
        "filed_at",
        (_("Deadline"), _deadline),
        ("PDF", decision_link),
    ]
    facts = [
        "state",
        "venue",
        "instrument",
        "day",
        "accepted_at",
        "answer_by",
        "cancelled_at",
        "cancelled_value",
        "command",
        "reasons",
    ]
    list_filter = ["state", "venue", "ground"]
    search_fields = ["number", "instrument__code", "company__name", "resolution__number"]
    shows_documents = False
    refresh_seconds = 2
    steps = _STEPS
    list_steps = [
        Step("record", _("Record a paper request"), _open_form, CHAIR, staff.FindOrderForm),
        Step(
            "propose",
            _("Open a case with no request"),
            motions.propose,
            CHAIR | BOARD,
            staff.MotionForm,
            explanation=_(
                "The case is announced and its trades are listed; the Board then decides. "
                "A case on a whole session that is still running suspends its market at once."
            ),
        ),
    ]

    def visible(self, user: User) -> QuerySet[Case]:
        return cases(user)

    def links(self, record: Case, user: User) -> Iterable[Link]:
        return filter(None, [decision_link(record)])

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        """What calls for action comes before the case's particulars."""
        context = super().record_context(request, record)
        user: Any = request.user
        found = _assessed(record)
        context["sections"][:0] = [
            case_screen.verdict(record, found),
            case_screen.request(record, user) if record.is_request else _motion(record, user),
            people.members(record, found, user),
            case_screen.tape(record, found),
            people.calls(record, user),
        ]
        return context

    def sections(self, record: Case, user: User) -> Iterable[Section]:
        if record.is_request:
            yield case_screen.fees(record, _assessed(record), user)
            yield people.forms_received(record.filings.select_related("company", "signed_by"), user)


def _motion(case: Case, user: User) -> Section:
    columns: list[Column] = [
        "ground",
        "market",
        "period_start",
        "period_end",
        "removes_orders",
        "stops_trading",
        "explanation",
    ]
    return facts(_("The exchange's motion"), case, columns, user)
