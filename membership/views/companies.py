"""A company's own data and their history, and the public list of members."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_filters import ChoiceFilter, FilterSet
from django_stubs_ext import StrOrPromise

from core.forms import ReasonField, ScanField
from core.models import Company, User
from core.roles import Role
from core.ui.cells import Column, Link
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, facts, table
from core.ui.steps import Step, for_representative
from core.venues import Market, Venue
from membership.dossier import sheet
from membership.dossier.questions import Part
from membership.models import Account, DataChange, Membership
from membership.selectors import applications as selectors
from membership.services import companies
from membership.views.application_forms import CompanyForm, OwnerForm, RemovalForm
from membership.views.application_sections import OWNER_COLUMNS, company_section

MEMBER = {Role.MEMBER}


def _what(item: dict[str, str]) -> StrOrPromise:
    name = item["field"]
    return _("Beneficial owner") if name == companies.OWNER else sheet.label(Company, name)


def what_changed(change: DataChange) -> list[StrOrPromise]:
    return [*map(_what, change.changes), *([_("Other data")] if change.description else [])]


WHAT_CHANGED: Column = (_("What changed"), what_changed)


def company_sections(company: Company, user: User) -> Iterator[Section]:
    yield company_section(company, user)
    if owners := selectors.owners(user).filter(company=company, removed_at=None):
        yield table(Part.OWNERS.label, owners, OWNER_COLUMNS, user)
    if changes := selectors.data_changes(user).filter(company=company)[:50]:
        columns: list[Column] = [
            (pgettext_lazy("noun", "Change"), lambda c: c),
            WHAT_CHANGED,
            "state",
            "reported_at",
        ]
        yield table(_("History of changes"), changes, columns, user)


class ChangeForm(CompanyForm):
    def prepare(self) -> None:
        super().prepare()
        self.fields["description"] = ReasonField(
            label=_("Other changes"),
            required=False,
            help_text=_("Anything else that you applied with, such as signatories or clearing."),
        )
        self.fields["file"] = ScanField(label=_("Proof"), required=False)


class CompanyPages(PortalPages):
    name = "company"
    title = _("Company data")
    roles = MEMBER
    facts = ["code", "created_at"]
    shows_documents = False
    steps = [
        Step(
            "edit",
            _("Edit the company's data"),
            companies.edit,
            MEMBER,
            CompanyForm,
            when=lambda company, user: user.is_representative and not selectors.is_on_file(company),
            template="membership/part.html",
        ),
        Step(
            "report-change",
            _("Report a change"),
            companies.report_change,
            MEMBER,
            ChangeForm,
            when=lambda company, user: user.is_representative and selectors.is_on_file(company),
            explanation=_("Contact details change at once. The exchange checks anything else."),
        ),
        Step(
            "add-owner",
            _("Add a beneficial owner"),
            companies.add_owner,
            MEMBER,
            OwnerForm,
            when=for_representative,
        ),
        Step(
            "remove-owner",
            _("Remove a beneficial owner"),
            lambda company, item, actor: companies.remove_owner(company, owner=item, actor=actor),
            MEMBER,
            RemovalForm,
            when=lambda company, user: selectors.owners(user).filter(removed_at=None).exists(),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Company]:
        return selectors.companies(user)

    def list_view(self, request: HttpRequest) -> HttpResponse:
        return redirect("company-detail", getattr(request.user, "company_id", None))

    def sections(self, record: Company, user: User) -> Iterable[Section]:
        return company_sections(record, user)


class DataChangeText(RecordPages):
    facts: Sequence[Column] = [
        "state", "company", "reported_at", "decided_at", "description", "document", "reason",
    ]  # fmt: skip
    shows_documents = False

    def visible(self, user: User) -> QuerySet[DataChange]:
        return selectors.data_changes(user)

    def sections(self, record: DataChange, user: User) -> Iterator[Section]:
        columns: list[Column] = [
            (_("What changed"), _what),
            (_("Before"), lambda item: item["old"]),
            (_("After"), lambda item: item["new"]),
        ]
        if record.changes:
            yield table("", record.changes, columns, user)


class DataChangePages(DataChangeText, PortalPages):
    name = "data-change"
    title = _("History of changes")
    roles = MEMBER
    columns = ["reported_at", WHAT_CHANGED, "state"]


class MemberFilter(FilterSet):
    venue = ChoiceFilter(label=_("Venue"), choices=Venue.choices)


def _markets(account: Account, membership: Any) -> list[Market] | None:
    return [Market(each.market) for each in membership.admitted if each.account == account] or None


def _website(membership: Membership) -> Link | None:
    url = membership.company.website
    return Link(url, url) if url else None


class PublicMemberPages(PortalPages):
    name = "member"
    title = _("Members of the exchange")
    empty = _("The exchange has no members yet.")
    is_public = True
    columns = [
        "company__name",
        "venue",
        (_("Country"), lambda membership: sheet.answer(membership.company, "country")),
        (_("On own account"), partial(_markets, Account.OWN)),
        (_("On client account"), partial(_markets, Account.CLIENT)),
    ]
    facts = [
        *columns[1:],
        "category",
        "effective_from",
        (_("Address"), "company__address"),
        "company__lei",
        (_("Website"), _website),
    ]
    search_fields = ["company__name", "company__lei"]
    filterset_class = MemberFilter

    def visible(self, user: Any) -> QuerySet[Membership]:
        return selectors.public_members()

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        # Only the facts: what other apps add to a membership's page is not for the public.
        return {
            "title": record.company.name,
            "parent": Link(self.title, reverse("member-list")),
            "sections": [facts("", record, self.facts, request.user)],
        }
