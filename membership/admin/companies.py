from collections.abc import Iterator

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import Company, User
from core.roles import INSIDERS, Role
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, itself, table
from core.ui.steps import Step
from membership.admin.sanctions import screening_sections
from membership.models import DataChange
from membership.selectors import applications as selectors
from membership.services import companies
from membership.views.companies import WHAT_CHANGED, DataChangeText, company_sections


@admin.register(Company)
class CompanyAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.MEMBERSHIP, "domain", 15)
    columns = ["name", "code", "vat_number", "city", "country"]
    facts = ["code", "created_at"]
    search_fields = ["name", "short_name", "code", "vat_number", "regon", "lei"]
    shows_documents = False

    def visible(self, user: User) -> QuerySet[Company]:
        return selectors.companies(user)

    def sections(self, record: Company, user: User) -> Iterator[Section]:
        yield from company_sections(record, user)
        if user.role in selectors.READERS:
            filed = selectors.applications(user).filter(company=record)
            columns: list[Column] = [(_("Application"), itself), "state", "filed_at"]
            yield table(_("Applications"), filed, columns, user)
            yield from screening_sections(record, user)


@admin.register(DataChange)
class DataChangeAdmin(DataChangeText, RecordAdmin):
    roles = selectors.READERS
    menu = (Group.MEMBERSHIP, "edit_note", 70)
    columns = ["reported_at", "company", WHAT_CHANGED, "state"]
    list_filter = ["state"]
    search_fields = ["company__name"]
    steps = [
        Step(
            "record",
            _("Record the change"),
            companies.record_change,
            {Role.OFFICER},
            transition="record",
            explanation=_("The company's data change now. Issued documents keep the old ones."),
        ),
        Step(
            "reject",
            _("Reject the change"),
            companies.reject_change,
            {Role.OFFICER},
            ReasonForm,
            transition="reject",
            danger=True,
        ),
    ]
