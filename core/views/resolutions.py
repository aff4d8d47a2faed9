from collections.abc import Iterable, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.models import Resolution, User
from core.roles import Role
from core.ui.cells import Column, Link
from core.ui.portal import PortalPages
from core.ui.records import RecordPages, pdf_link
from core.ui.sections import Section, prose
from core.views.appeals import FILE_APPEAL


class ResolutionText(RecordPages):
    """A resolution's own words are for everyone who may see it, so they name no third party."""

    facts: Sequence[Column] = [
        "state",
        "kind",
        "title",
        "body",
        "venue",
        "company",
        "legal_basis",
        "adopted_by",
        "adopted_at",
        "effective_at",
        "delivered_at",
        "appeal_deadline",
    ]
    shows_documents = False

    def visible(self, user: selectors.Visitor) -> QuerySet[Resolution]:
        return selectors.resolutions(user)

    def links(self, record: Resolution, user: User) -> Iterable[Link]:
        return filter(None, [pdf_link(record)])

    def sections(self, record: Resolution, user: User) -> Iterable[Section]:
        numbered = (f"§ {number}. {text}" for number, text in enumerate(record.provisions, 1))
        yield prose(_("Provisions"), *numbered)
        if record.reasons:
            yield prose(_("Reasons"), record.reasons)


class ResolutionPages(ResolutionText, PortalPages):
    name = "resolution"
    title = _("Resolutions")
    empty = _("No resolution has been adopted yet.")
    roles = {Role.MEMBER}
    is_public = True
    columns = ["number", "title", "adopted_at", ("PDF", pdf_link)]
    search_fields = ["number", "title"]
    steps = [FILE_APPEAL]

    def visible(self, user: selectors.Visitor) -> QuerySet[Resolution]:
        return super().visible(user).filter(state=Resolution.State.ADOPTED)
