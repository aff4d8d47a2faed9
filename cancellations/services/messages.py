"""Whom a case tells. What goes to a party or the public holds nobody's own words (SZO §46)."""

from collections.abc import Collection
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from brokers.selectors import supervising_brokers
from cancellations.models import Case
from core.models import Company, Document
from core.roles import Role
from core.services import notices
from core.text import phrase

MOST_NUMBERS_IN_A_MESSAGE = 50


def to_member(
    case: Case,
    company: Company,
    event: str,
    title: StrOrPromise,
    body: StrOrPromise = "",
    *,
    step: str = "",
    attachments: Collection[Document] = (),
    **data: Any,
) -> None:
    """In the portal, in the feed, and by e-mail to the supervising brokers."""
    link = reverse("cancellation-step", args=[case.pk, step]) if step else case.get_absolute_url()
    notices.tell_company(
        company,
        f"cancellation.{event}",
        _headed(case, title),
        body,
        about=case,
        link=link,
        data=_data(case) | data,
        mail_to=list(supervising_brokers(company, case.venue)) or None,
        attachments=attachments,
    )


def to_members(case: Case, event: str, title: StrOrPromise, body: StrOrPromise = "") -> None:
    """To the applicant, and to every party that has been told of the case."""
    parties = [party.company for party in case.parties.select_related("company")]
    for company in filter(None, [case.company, *parties]):
        to_member(case, company, event, title, body)


def to_role(
    case: Case, role: Role, event: str, title: StrOrPromise, body: StrOrPromise = ""
) -> None:
    page = reverse("admin:cancellations_case_change", args=[case.pk])
    link = "" if role == Role.CLEARING else page
    kind = f"cancellation.{event}"
    notices.tell_role(role, kind, _headed(case, title), body, about=case, link=link)


def to_public(
    case: Case, event: str, title: StrOrPromise, body: StrOrPromise = "", **data: Any
) -> None:
    kind = f"market.cancellation_{event}"
    notices.publish(kind, _headed(case, title), body, about=case, data=_data(case) | data)


def listing(numbers: list[str]) -> StrOrPromise:
    shown, left_out = numbers[:MOST_NUMBERS_IN_A_MESSAGE], numbers[MOST_NUMBERS_IN_A_MESSAGE:]
    template = _("%(numbers)s and %(count)s more") if left_out else "%(numbers)s"
    return phrase(template, numbers=shown, count=len(left_out))


def _headed(case: Case, title: StrOrPromise) -> StrOrPromise:
    template = "%(target)s: %(title)s (%(number)s)"
    return phrase(template, target=case.target, title=title, number=case.number)


def _data(case: Case) -> dict[str, Any]:
    return {
        "cancellation": case.pk,
        "number": case.number,
        "state": case.state,
        "market": case.market,
        "instrument": case.instrument and case.instrument.code,
    }
