"""The member's pages. A party sees its own trades and answer, and nothing of the applicant."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from brokers.selectors import is_supervising_broker, supervising_brokers
from cancellations.forms.members import AnswerForm, RequestForm, WithdrawalForm
from cancellations.models import Case
from cancellations.selectors import scope, stakes
from cancellations.selectors.anonymity import masked
from cancellations.selectors.assessment import assess
from cancellations.selectors.cases import cases, is_applicant, may_sign, party_of
from cancellations.services import answers, requests
from cancellations.ui import case_screen, people
from core.calendar import has_passed
from core.models import Document, User
from core.roles import Role
from core.text import phrase
from core.ui.cells import Column, Link, countdown, page_url
from core.ui.portal import PortalPages, UserRequest, for_roles
from core.ui.sections import Section, facts, itself, prose, table
from core.ui.steps import Step, run_step
from core.venues import Market
from trading.models import Order
from trading.selectors.orders import orders

REQUEST_TEMPLATE = "cancellations/request.html"
MOST_TRADES_SHOWN = 200


def decision_link(case: Any) -> Link | None:
    """For a case from `selectors.cases`."""
    if case.decision_pdf_id is None:
        return None
    return Link(_("Decision (PDF)"), Document(pk=case.decision_pdf_id).get_absolute_url())


def who_may_sign(user: User, venue: str) -> StrOrPromise:
    names = list(supervising_brokers(user.company_id or 0, venue))
    return phrase(_("Only a supervising broker can sign this form: %(names)s."), names=names)


def _file(order: Order, **fields: Any) -> Case:
    return requests.file_request(order=order, **fields)


def _filed(case: Case) -> StrOrPromise:
    if case.state == Case.State.LATE:
        return _("The request is filed, but it came too late to cancel anything.")
    return _("The request is filed in time. Please confirm it to the session chair by telephone.")


_FILING = Step(
    "request",
    _("Cancellation request (Załącznik 3)"),
    _file,
    {Role.MEMBER, Role.CHAIR},
    RequestForm,
    done=_filed,
    template=REQUEST_TEMPLATE,
)


@for_roles(_FILING.roles)
def request_form(request: UserRequest, order_id: int) -> HttpResponse:
    user = request.user
    order = get_object_or_404(orders(user), pk=order_id)
    back, venue = page_url(order, user) or "/", Market(order.market).venue
    nameable = list(scope.nameable(order))
    if not nameable:
        messages.warning(request, _("This order has no trade that a request could name."))
        return redirect(back)
    if not user.is_staff and not is_supervising_broker(user, order.company, venue):
        messages.warning(request, who_may_sign(user, venue))
        return redirect(back)
    named = stakes.requested(nameable, order)
    if request.method == "GET" and len(named) == len(nameable):
        return redirect(page_url(Case(pk=max(named.values())), user))
    return run_step(request, _FILING, order, back=back)


def _may_answer(case: Case, user: User) -> bool:
    party = party_of(case, user)
    return party is not None and party.may_answer and may_sign(case, user)


def _may_withdraw(case: Case, user: User) -> bool:
    return is_applicant(case, user) and may_sign(case, user)


def _may_correct(case: Case, user: User) -> bool:
    return _may_withdraw(case, user) and not has_passed(case.file_by or case.filed_at)


class CasePages(PortalPages):
    name = "cancellation"
    title = _("Trade cancellations")
    introduction = _("To ask for a cancellation, open the trade or its order.")
    empty = _("None of your trades has been the subject of a cancellation.")
    roles = {Role.MEMBER}
    columns = [
        "number",
        (_("Concerns"), lambda case: case.target),
        "state",
        "day",
        ("PDF", decision_link),
    ]
    facts = ["state", "instrument", "day", "ground", "accepted_at", "cancelled_at"]
    search_fields = ["number", "instrument__code"]
    shows_documents = False
    refresh_seconds = 3
    steps = [
        Step(
            "answer",
            _("Answer (Załącznik 4)"),
            answers.answer,
            roles,
            AnswerForm,
            transition="grant",
            when=_may_answer,
            done=_("Your answer is recorded. Please confirm it to the session chair by telephone."),
            template="cancellations/answer.html",
        ),
        Step(
            "correct",
            _("Correct the request"),
            requests.correct_request,
            roles,
            RequestForm,
            transition="correct",
            when=_may_correct,
            done=_filed,
            template=REQUEST_TEMPLATE,
        ),
        Step(
            "withdraw",
            _("Withdraw the request"),
            requests.withdraw_request,
            roles,
            WithdrawalForm,
            transition="withdraw",
            when=_may_withdraw,
            explanation=_("The trades will stand. The fee for the request stays due."),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Case]:
        return cases(user)

    def links(self, record: Case, user: User) -> Iterable[Link]:
        return filter(None, [decision_link(record)])

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        context = super().record_context(request, record)
        user: Any = request.user
        own_part = _as_applicant if is_applicant(record, user) else _as_party
        context["sections"][:0] = own_part(record, user)
        return context

    def sections(self, record: Case, user: User) -> Iterable[Section]:
        assert user.company
        columns: list[Column] = [
            (_("Trade"), itself),
            (_("Side"), lambda trade: trade.sides_of(user.company_id)),
            "volume",
            "price",
            "concluded_at",
            "state",
        ]
        own = scope.own_trades(record, user.company)[:MOST_TRADES_SHOWN]
        yield table(_("Your trades in this case"), own, columns, user)
        if filings := record.filings.filter(company=user.company).select_related("signed_by"):
            yield people.forms_received(filings, user)


def _as_applicant(case: Case, user: User) -> Iterable[Section]:
    found = assess(case)
    yield case_screen.verdict(case, found)
    if case.faults:
        yield prose(_("To be corrected"), masked(case, case.faults))
    if case.reasons:
        yield prose(_("Reasons"), masked(case, case.reasons))
    yield case_screen.request(case, user)
    yield case_screen.fees(case, found, user)


def _as_party(case: Case, user: User) -> Iterable[Section]:
    party = party_of(case, user)
    if party is None or party.answer_by is None:
        return
    is_awaited = party.may_answer and case.is_undecided
    columns: list[Column] = [
        (_("Answer"), lambda party: people.answer_badge(case, party)),
        (
            _("Answer by"),
            lambda party: countdown(party.answer_by) if is_awaited else party.answer_by,
        ),
        "reason",
    ]
    if is_awaited and not may_sign(case, user):
        columns.append((_("Who answers"), lambda party: who_may_sign(user, case.venue)))
    yield facts(_("Your answer"), party, columns, user)
