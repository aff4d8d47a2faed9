"""The auditor's timelines, and the versions of the rules to which they lead."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import Http404, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.calendar import at_warsaw, end_of_day
from core.forms import DayField
from core.models import User
from core.rules import PARAMETERS, scope_label
from core.search import matching
from core.text import actor_in_words, phrase, show
from core.ui.cells import Column, Link, page_url
from core.ui.portal import UserRequest, for_roles
from core.ui.sections import Section, prose, table
from oversight.selectors import files, timelines
from oversight.selectors.rule_versions import RuleVersions
from oversight.selectors.timelines import Item, Place

ENQUIRY = "oversight/enquiry.html"
TITLE = _("Timelines and evidence")
PAGE_SIZE = 100
FOUND_OF_A_KIND = 10
_PAGES = {"audit": "core_auditentry", "journal": "trading_command", "trade": "trading_trade"}


class FindForm(forms.Form):
    q = forms.CharField(label=_("Words or numbers"), required=False, max_length=200)


class TimelineForm(forms.Form):
    first_day = DayField(label=_("First day"), required=False, validators=[files.plausible_day])
    last_day = DayField(label=_("Last day"), required=False, validators=[files.plausible_day])
    without_trading = forms.BooleanField(label=_("Leave out orders and trades"), required=False)
    after = forms.RegexField(timelines.PLACE_PATTERN, required=False, widget=forms.HiddenInput)

    def choice(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {
            "since": given["first_day"] and at_warsaw(given["first_day"]),
            "until": given["last_day"] and end_of_day(given["last_day"]),
            "without_trading": given["without_trading"],
            "after": Place.parse(given["after"]) if given["after"] else None,
        }


def timeline_url(record: models.Model) -> str:
    return reverse("timeline", args=[files.KIND_OF[type(record)], record.pk])


def pack_link(case: models.Model) -> Link:
    return Link(_("Evidence pack"), reverse("case-pack", args=[files.KIND_OF[type(case)], case.pk]))


@for_roles(files.READERS)
def find_subject(request: UserRequest) -> HttpResponse:
    form = FindForm(request.GET)
    words = form.cleaned_data["q"] if form.is_valid() else ""
    context = {
        "title": TITLE,
        "introduction": _("Find a member, a case, an order or an invoice to read its timeline."),
        "form": form,
        "submit": _("Search"),
        "buttons": [
            Link(_("Evidence pack for a period"), reverse("period-pack")),
            Link(_("Order book at a past moment"), reverse("past-book")),
            Link(_("Versions of the rules"), reverse("rule-version-list")),
            Link(_("Daily heads of the records"), reverse("chain-head-list")),
        ],
        "sections": list(_found(words, request.user)) or [prose("", _("Nothing matches."))],
    }
    return TemplateResponse(request, ENQUIRY, context)


def _found(words: str, user: User) -> Iterator[Section]:
    """With no words, the latest members and cancellations."""
    for kind in files.SUBJECTS if words else ["member", "cancellation"]:
        pages: Any = admin.site.get_model_admin(files.SUBJECTS[kind])
        if words and not pages.search_fields:
            continue
        if found := matching(pages.listed(user), pages.search_fields, words)[:FOUND_OF_A_KIND]:
            link: Column = (_("Timeline"), lambda record: Link(show(record), timeline_url(record)))
            yield table(pages.title, found, [link, *pages.columns[1:4]], user)


@for_roles(files.READERS)
def timeline(request: UserRequest, kind: str, pk: int) -> HttpResponse:
    if (record := files.subject(request.user, kind, pk)) is None:
        raise Http404
    form, sections, onward = TimelineForm(request.GET), [], []
    if form.is_valid():
        found, last = timelines.page(files.file_of(record), PAGE_SIZE, **form.choice())
        sections = [table("", found, _COLUMNS, request.user, empty=_("Nothing matches."))]
        if last:
            query = request.GET.dict() | {"after": str(last)}
            onward = [Link(_("Later events"), reverse("timeline", args=[kind, pk], query=query))]
    context = {
        "title": phrase(_("Timeline: %(subject)s"), subject=record),
        "parent": Link(capfirst(str(record)) or "", page_url(record, request.user)),
        "form": form,
        "buttons": [pack_link(record)] if kind in files.CASES else [],
        "sections": sections,
        "onward": onward,
    }
    return TemplateResponse(request, ENQUIRY, context)


def _step(item: Item) -> Link | str:
    if item.source not in _PAGES:
        return item.told.summary
    url = reverse(f"admin:{_PAGES[item.source]}_change", args=[item.place.id])
    return Link(item.told.summary, url)


def _version(number: int) -> Link:
    label = phrase(_("Version %(number)s"), number=number)
    return Link(label, reverse("rule-version-detail", args=[number]))


_COLUMNS: list[Column] = [
    (_("Time"), "place__at"),
    (_("Who"), lambda item: actor_in_words(item.told.actor)),
    (_("Step"), _step),
    (_("Record"), "told__record"),
    (_("Details"), "told__detail"),
    (_("Rules in force"), lambda item: _version(item.rules_version)),
]


@for_roles(files.READERS)
def rule_versions(request: UserRequest) -> HttpResponse:
    columns: list[Column] = [
        (_("Rules in force"), lambda version: _version(version.number)),
        (_("In force from"), "since"),
        (_("In force until"), "until"),
        (_("Amended"), lambda version: sorted({*map(str, version.began + version.ended)})),
    ]
    context = {
        "title": _("Versions of the rules"),
        "parent": Link(TITLE, reverse("timeline-search")),
        "introduction": _("A version begins whenever an amendment comes into force or runs out."),
        "sections": [table("", RuleVersions().all[::-1], columns, request.user)],
    }
    return TemplateResponse(request, ENQUIRY, context)


@for_roles(files.READERS)
def rule_version(request: UserRequest, number: int) -> HttpResponse:
    if (version := RuleVersions().numbered(number)) is None:
        raise Http404
    changed: list[Column] = [
        (_("Parameter"), str),
        (_("Scope"), lambda amendment: scope_label(amendment.scope)),
        (_("Value"), lambda amendment: PARAMETERS[amendment.parameter].decode(amendment.value)),
        (_("Resolution"), "resolution"),
    ]
    values: list[Column] = [
        (_("Parameter"), "label"),
        (_("Scope"), "scope_label"),
        (_("Value"), "value"),
        (_("Basis"), "basis"),
    ]
    changes = {_("Amendments that began"): version.began, _("Amendments that ended"): version.ended}
    since = phrase(_("In force from %(moment)s."), moment=version.since)
    context = {
        "title": phrase(_("Version %(number)s of the rules"), number=number),
        "parent": Link(_("Versions of the rules"), reverse("rule-version-list")),
        "introduction": since if version.since else _("The founding values."),
        "sections": [
            *(table(title, rows, changed, request.user) for title, rows in changes.items() if rows),
            table(_("Rules in force"), version.rules(), values, request.user),
        ],
    }
    return TemplateResponse(request, ENQUIRY, context)
