"""One search over every list that the user may open."""

from collections.abc import Iterator
from dataclasses import replace

from django.contrib import admin
from django.http import HttpResponse
from django.template.response import TemplateResponse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from core.models import Company, User
from core.search import matching
from core.ui.cells import Link, value_of
from core.ui.portal import PORTAL_PAGES, UserRequest
from core.ui.records import RecordPages
from core.ui.sections import Section

SHOWN_OF_EACH_KIND = 5


def search(request: UserRequest) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    context = {
        "title": _("Search results"),
        "searched": text,
        "sections": _best_first(_results(request.user, text)) if text else [],
    }
    return TemplateResponse(request, "core/search.html", context)


def _best_first(results: Iterator[Section]) -> list[Section]:
    return sorted(results, key=lambda section: not section.leads)


def _results(user: User, text: str) -> Iterator[Section]:
    """A company leads, as does a record whose own number was asked for."""
    for pages in sorted(_searchable_by(user), key=lambda pages: str(pages.title)):
        records = matching(pages.listed(user), pages.search_fields, text)
        # Most lists have nothing, and saying so takes far less than reading all their columns.
        if records.exists() and (found := list(records[: SHOWN_OF_EACH_KIND + 1])):
            section = pages.list_table(pages.title, found[:SHOWN_OF_EACH_KIND], records.model, user)
            if len(found) > SHOWN_OF_EACH_KIND:
                url = f"{pages.list_url()}?{urlencode({'q': text})}"
                section.data["more"] = Link(_("Show all"), url)
            numbers = {str(value_of(record, pages.columns[0])).casefold() for record in found}
            yield replace(section, leads=records.model is Company or text.casefold() in numbers)


def _searchable_by(user: User) -> Iterator[RecordPages]:
    for pages in admin.site._registry.values() if user.is_staff else PORTAL_PAGES:
        if not (isinstance(pages, RecordPages) and pages.is_open_to(user)):
            continue
        if pages.search_fields and pages.in_main_search:
            yield pages
