"""An application as a page shows it, to the applicant and to staff."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from core.models import Company, User
from core.ui.cells import Column, Link, cell, countdown
from core.ui.sections import Section, prose, table
from membership.dossier import questions, sheet
from membership.dossier.gaps import gaps
from membership.dossier.questions import Part
from membership.models import Application, Attachment, ListedBroker, ListedContact, Signatory
from membership.selectors.applications import is_on_file
from membership.services.review import ON_THE_CLOCK
from membership.views.application_forms import key_of


def deadline(application: Application) -> Any:
    is_running = application.state in ON_THE_CLOCK and application.decide_by
    return countdown(application.decide_by) if is_running and application.decide_by else None


DEADLINE: Column = (_("Decide by"), deadline)
OWNER_COLUMNS: list[Column] = [
    "full_name",
    (_("Citizenship"), lambda owner: sheet.answer(owner, "citizenship")),
    "born_on",
]
_REACHABLE: list[Column] = [
    "full_name",
    "position",
    "email",
    (_("Telephone"), lambda person: [phone for phone in (person.phone, person.mobile) if phone]),
]
_COLUMNS: dict[type[models.Model], list[Column]] = {
    Signatory: ["full_name", "position"],
    ListedContact: _REACHABLE,
    ListedBroker: [
        *_REACHABLE,
        "is_supervising",
        "employment",
        (_("KNF licence"), lambda b: b.knf_licence_number or b.get_licence_exemption_display()),
        (_("Exam"), lambda broker: [broker.certificate_number, broker.exam_passed_on]),
        (_("Account"), "accounts"),
    ],
    Attachment: [
        "paper",
        (_("File"), lambda row: Link(row.document.filename, row.document.get_absolute_url())),
        "document__created_at",
    ],
}
_LISTS = (Part.OWNERS, Part.SIGNATORIES, Part.CONTACTS, Part.BROKERS, Part.PAPERS)


def listing(title: StrOrPromise, rows: Iterable[sheet.Row], user: User) -> Section:
    shown = [(label, cell(value, user)) for label, value in rows if value not in (None, "")]
    return Section(title, "core/sections/facts.html", {"rows": shown})


def company_section(company: Company, user: User) -> Section:
    return listing(Part.COMPANY.label, sheet.company_rows(company), user)


def guide(application: Application) -> Section:
    """Each part of the form, with what it lacks and the way to it."""
    found = gaps(application)
    rows = []
    for part in questions.parts(application):
        url = reverse("application-step", args=[application.pk, part.value])
        if part == Part.COMPANY and is_on_file(application.company):
            url = reverse("company-detail", args=[application.company_id])
        lacking = [gap for gap in found if gap.part == part]
        verb = _("Add") if part in _LISTS else _("Fill in") if lacking else _("Edit")
        rows.append({"part": part, "url": url, "gaps": lacking, "verb": verb})
    data = {
        "rows": rows,
        "can_sign": all(gap.part in (Part.PAPERS, Part.SIGNATURE) for gap in found),
        "form_url": reverse("application-step", args=[application.pk, "form"]),
        "is_ready": not found,
    }
    return Section(_("What is still missing"), "membership/guide.html", data)


def requests(application: Application, user: User) -> Iterator[Section]:
    asked = application.requests.select_related("document")
    if asked:
        columns = ["asked_at", "question", "answer", "document", "answered_at"]
        yield table(_("Requests from the exchange"), asked, columns, user)


def contents(application: Application, user: User) -> Iterator[Section]:
    """Whatever has been filled in. The applicant gets links to change it while it may."""
    is_editing = application.is_editable and not user.is_staff
    for part in questions.parts(application):
        if part == Part.COMPANY:
            yield company_section(application.company, user)
        elif part in _LISTS:
            if rows := _rows(application, part):
                columns = _COLUMNS.get(rows.model, OWNER_COLUMNS)
                edits = _edit_links(application, part) if is_editing else ()
                yield table(part.label, rows, [*columns, *edits], user)
        else:
            if part == Part.DECLARATIONS and (declared := sheet.declared(application)):
                yield prose(part.label, *(each.label for each in declared))
            if answers := sheet.answer_rows(application, part):
                yield listing("" if part == Part.DECLARATIONS else part.label, answers, user)


def _rows(application: Application, part: Part) -> models.QuerySet[Any]:
    if part == Part.OWNERS:
        return sheet.current_owners(application.company_id)
    if part == Part.PAPERS:
        return application.attachments.select_related("document")
    return getattr(application, part.value).all()


def _edit_links(application: Application, part: Part) -> Sequence[Column]:
    edit, remove = (
        reverse("application-step", args=[application.pk, slug]) for slug in (part.value, "remove")
    )
    links: list[Column] = [
        (pgettext_lazy("noun", "Change"), lambda row: Link(_("Edit"), f"{edit}?item={row.pk}")),
        (_("Removal"), lambda row: Link(_("Remove"), f"{remove}?item={key_of(row)}")),
    ]
    return links[1:] if part in (Part.OWNERS, Part.PAPERS) else links
