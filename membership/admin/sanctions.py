from collections.abc import Iterator

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import Company, User
from core.roles import Role
from core.tables.uploads import import_step
from core.text import phrase
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, facts, itself, prose, table
from core.ui.steps import Step
from membership.dossier.questions import Part
from membership.models import ListSource, SanctionsEntry, SanctionsHit
from membership.selectors import sanctions as selectors
from membership.selectors.applications import READERS, owners
from membership.services import screening
from membership.services.sanctions_import import SANCTIONS
from membership.views.application_sections import OWNER_COLUMNS, company_section

ENTRY_FACTS = ["name", "source", "names", "numbers", "details", "listed_on", "delisted_on"]
DECIDERS = {Role.OFFICER, Role.BOARD}


def screening_sections(company: Company, user: User) -> Iterator[Section]:
    imported = {version.source: version.imported_at for version in selectors.lists_in_use()}
    lines = [
        phrase(_("%(list)s: screened against the import of %(at)s."), list=kind, at=imported[kind])
        if kind in imported
        else phrase(_("%(list)s: not imported, so nobody is screened against it."), list=kind)
        for kind in ListSource
    ]
    hits = selectors.hits(user).filter(company=company)
    yield prose(_("Sanctions screening"), *lines, *([] if hits else [_("There are no hits.")]))
    if hits:
        columns: list[Column] = [(_("Hit"), itself), "subject", "score", "state"]
        yield table(_("Sanctions hits"), hits, [*columns, "entry__delisted_on"], user)


@admin.register(SanctionsEntry)
class SanctionsEntryAdmin(RecordAdmin):
    roles = READERS
    menu = (Group.MEMBERSHIP, "list", 81)
    empty = _("No sanctions list has been imported yet.")
    columns = ["name", "source", "listed_on", "delisted_on"]
    facts = ENTRY_FACTS
    list_filter = ["source"]
    search_fields = ["name", "details"]
    list_steps = [import_step(SANCTIONS)]

    def visible(self, user: User) -> QuerySet[SanctionsEntry]:
        return selectors.entries(user)


@admin.register(SanctionsHit)
class SanctionsHitAdmin(RecordAdmin):
    roles = READERS
    menu = (Group.MEMBERSHIP, "policy", 80)
    empty = _("There are no hits.")
    columns = ["screened", "matched", "company", "score", "state", "found_at"]
    facts = [*columns, "subject", "decided_by", "decided_at", "reason"]
    list_filter = ["state"]
    search_fields = ["screened", "matched", "company__name"]
    steps = [
        Step(
            "clear",
            _("Clear the hit"),
            screening.clear,
            DECIDERS,
            ReasonForm,
            transition="clear",
            when=lambda hit, user: hit.state == hit.State.OPEN or user.role == Role.BOARD,
            explanation=_("Say why this is someone else, or how the tie to the company ended."),
        ),
        Step(
            "confirm",
            _("Confirm the hit"),
            screening.confirm,
            DECIDERS,
            ReasonForm,
            transition="confirm",
            explanation=_("Nothing can then be granted to the company, and the Board is told."),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[SanctionsHit]:
        return selectors.hits(user)

    def sections(self, record: SanctionsHit, user: User) -> Iterator[Section]:
        yield facts(_("Sanctions list entry"), record.entry, ENTRY_FACTS, user)
        yield company_section(record.company, user)
        listed = owners(user).filter(company=record.company_id)
        yield table(Part.OWNERS.label, listed, [*OWNER_COLUMNS, "removed_at"], user)
