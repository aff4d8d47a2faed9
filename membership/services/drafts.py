"""Filling an application in. Nothing is required until it is filed, but what is given is valid."""

from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import models, transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require, require_company
from core.calendar import today
from core.errors import Conflict, Forbidden, Refusal
from core.models import Document, User
from core.roles import Role
from core.services import documents
from core.text import phrase, show
from core.venues import Venue
from core.workflow import lock
from membership.dossier import questions, sheet
from membership.dossier.gaps import Gap, form_gaps
from membership.models import Application, Attachment, Paper
from membership.selectors.applications import DECIDERS
from membership.services.prefill import save_prefilled
from membership.services.validation import check_room, fill

Kind = Application.Kind
LISTS = {"signatories": True, "contacts": True, "brokers": False}  # whether of Załącznik 1


@transaction.atomic
def start(*, venue: str, actor: User) -> Application:
    """Start the company's next form for the venue, filled in from its last one.

    That is Załącznik 1 until it is a member, and then Załącznik 2.
    """
    require(actor, Role.MEMBER)
    if actor.company is None:
        raise Forbidden
    require_company(actor, actor.company, representative=True)
    application = Application(company=lock(actor.company), venue=Venue(venue))
    if application.company.applications.filter(venue=venue, state__in=Application.OPEN).exists():
        message = _("You already have an open application for this venue.")
        raise Conflict("application_open", message, field="venue")
    membership = questions.membership_behind(application)
    if membership is None:
        application.kind = Kind.MEMBERSHIP
    else:
        is_admitted = membership.admissions.filter(effective_until=None).exists()
        application.kind = Kind.SCOPE if is_admitted else Kind.ADMISSION
    save_prefilled(application)
    audit.record("application.start", _("Started an application"), actor=actor, about=application)
    return application


@transaction.atomic
def update(application: Application, *, actor: Actor, **answers: Any) -> Application:
    """Save answers. Those left out keep their values."""
    application = held_by_applicant(application, actor)
    if foreign := answers.keys() - set(questions.fields_of(application, any_market=True)):
        message = _("This form does not ask for that.")
        raise Refusal("not_on_this_form", message, field=min(foreign))
    answers = {n: sorted(set(v)) if isinstance(v, list) else v for n, v in answers.items()}
    fill(application, answers)
    _check_answers(application, answers)
    application.save()
    summary = _("Edited the application")
    audit.record("application.edit", summary, actor=actor, about=application, fields=list(answers))
    return application


@transaction.atomic
def add_person(application: Application, *, to: str, actor: Actor, **values: Any) -> models.Model:
    """Add a row to Wzór 1, 2 or 3."""
    application = held_by_applicant(application, actor)
    if LISTS[to] != application.is_for_membership:
        raise Refusal("not_on_this_form", _("This form does not ask for that."))
    people = getattr(application, to)
    check_room(people)
    person = people.model(application=application)
    fill(person, values, also_check=True)
    if to != "signatories":
        _check_reachable(person, people)
    if to == "brokers" and person.exam_passed_on > today():
        raise Refusal("future_date", _("The day has not come yet."), field="exam_passed_on")
    person.save()
    summary = phrase(_("Added to the application: %(item)s"), item=person.full_name)
    audit.record("application.add_person", summary, actor=actor, about=application)
    return person


@transaction.atomic
def remove(application: Application, *, item: models.Model, actor: Actor) -> Application:
    """Take a person or an attachment off the application."""
    application = held_by_applicant(application, actor)
    rows = type(item)._default_manager.filter(pk=item.pk, application=application)
    if not rows.delete()[0]:
        raise Conflict("not_listed", _("This item is not on the list."))
    summary = phrase(_("Removed from the application: %(item)s"), item=item)
    audit.record("application.remove", summary, actor=actor, about=application)
    return application


@transaction.atomic
def attach(application: Application, *, paper: str, file: UploadedFile, actor: Actor) -> Attachment:
    """Upload a PDF, PNG or JPEG of up to 10 MB. A signed form replaces an outdated one."""
    application = held_by_applicant(application, actor)
    fingerprint = ""
    if paper == Paper.SIGNED_FORM:
        fingerprint = sheet.fingerprint(application)
        if not _issued_form(application, fingerprint):
            message = _("Download the form as it now stands, and sign that one.")
            raise Conflict("form_not_issued", message, field="file")
        application.attachments.filter(paper=paper).exclude(fingerprint=fingerprint).delete()
    check_room(application.attachments)
    with translation.override("pl"):
        title = show(Paper(paper))
    document = documents.attach(
        file,
        kind="application.attachment",
        title=title,
        about=application,
        roles=DECIDERS,
        company=application.company,
        actor=actor,
    )
    return application.attachments.create(paper=paper, document=document, fingerprint=fingerprint)


@transaction.atomic
def issue_form(application: Application, *, actor: Actor) -> Document:
    """The filled form as a PDF to sign. The same answers give the same document."""
    application = held_by_applicant(application, actor)
    refuse_gaps(form_gaps(application))
    facts = sheet.facts(application)
    if issued := _issued_form(application, facts["fingerprint"]):
        return issued
    summary = _("Took the form for signing")
    audit.record("application.issue_form", summary, actor=actor, about=application)
    return documents.issue_pdf(
        kind="application.form",
        title=f"Załącznik {1 if application.is_for_membership else 2}: {application.company}",
        template="documents/application.html",
        facts=facts,
        about=application,
        roles=DECIDERS,
        company=application.company,
    )


def held_by_applicant(application: Application, actor: Actor) -> Application:
    require_company(actor, application.company, representative=True)
    application = lock(application)
    if not application.is_editable:
        message = _("The application can no longer be edited. Its state is: %(state)s.")
        raise Conflict("wrong_state", phrase(message, state=application.get_state_display()))
    return application


def refuse_gaps(found: Sequence[Gap]) -> None:
    if found:
        message = _("The application is not complete. %(gaps)s")
        raise Refusal("incomplete", phrase(message, gaps=" ".join(map(str, found))))


def _issued_form(application: Application, fingerprint: str) -> Document | None:
    forms = Document.objects.about(application).filter(kind="application.form")
    return forms.filter(facts__fingerprint=fingerprint).first()


def _check_answers(application: Application, answers: dict[str, Any]) -> None:
    for name, value in answers.items():
        if name.endswith("_markets") and not set(value) <= set(Venue(application.venue).markets):
            raise Refusal("wrong_market", _("That market belongs to another venue."), field=name)
        if name in ("first_session_on", "procedures_expected_on") and value and value < today():
            raise Refusal("past_date", _("That day has passed."), field=name)
    if application.category and application.category not in questions.categories(application.venue):
        raise Refusal("wrong_category", _("This venue has no such category."), field="category")


def _check_reachable(person: Any, people: Any) -> None:
    if not (person.phone or person.mobile):
        raise Refusal("phone_required", _("Give at least one telephone number."), field="phone")
    if people.filter(email__iexact=person.email).exists():
        message = _("Someone with this e-mail address is already on the list.")
        raise Refusal("already_listed", message, field="email")
