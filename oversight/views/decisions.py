"""The auditor's register of decisions."""

from collections.abc import Iterable

import django_filters
from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core import citations, selectors
from core.filters import DayFilter
from core.models import Company, Document, Resolution, User
from core.resolution_kinds import kind_choices
from core.roles import Role
from core.search import matching
from core.ui.cells import Column
from core.ui.portal import PortalPages
from core.ui.records import pdf_link
from core.ui.sections import Section, itself, table
from core.venues import Venue
from core.views.resolutions import ResolutionText
from oversight.selectors import decisions


def _readable_place(text: str) -> None:
    if not citations.read_place(text):
        raise ValidationError(_("Write a paragraph like this: SZO §43.1."), "invalid_paragraph")


class DecisionFilter(django_filters.FilterSet):
    company = django_filters.ModelChoiceFilter(
        label=_("Company"),
        queryset=Company.objects.all(),
        method=lambda found, name, company: decisions.concerning(found, company),
    )
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=kind_choices)
    venue = django_filters.ChoiceFilter(label=_("Venue"), choices=Venue.choices)
    adopted_from = DayFilter("adopted_at", "date__gte", label=_("Adopted from"))
    adopted_to = DayFilter("adopted_at", "date__lte", label=_("Adopted until"))
    paragraph = django_filters.CharFilter(
        label=_("Paragraph"),
        method=lambda found, name, place: decisions.citing(found, place),
        validators=[_readable_place],
        widget=forms.TextInput(attrs={"placeholder": "SZO §43.1"}),
    )


class SearchedDecisionFilter(DecisionFilter):
    """For the API. The page has a search box of its own."""

    q = django_filters.CharFilter(
        method=lambda found, name, words: matching(found, decisions.SEARCH_FIELDS, words)
    )


class DecisionPages(ResolutionText, PortalPages):
    name = "decision"
    title = _("Register of decisions")
    introduction = _("Every adopted resolution. Search by number, words, company or paragraph.")
    empty = _("No resolution has been adopted yet.")
    roles = {Role.AUDITOR}
    columns = ["number", "adopted_at", "kind", "company", "legal_basis", ("PDF", pdf_link)]
    facts = [*ResolutionText.facts, (_("Concerns"), "about"), "drafted_by"]
    search_fields = decisions.SEARCH_FIELDS
    filterset_class = DecisionFilter

    def visible(self, user: selectors.Visitor) -> QuerySet[Resolution]:
        return decisions.adopted(user)

    def sections(self, record: Resolution, user: User) -> Iterable[Section]:
        yield from super().sections(record, user)
        copies = Document.objects.about(record).select_related("company").order_by("id")
        columns: list[Column] = [(_("Document"), itself), "company", "is_public", "sha256"]
        yield table(_("Copies"), copies, columns, user)
