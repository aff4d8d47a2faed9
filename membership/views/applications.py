"""The applicant's pages: a list of the form's parts, each of which is a step."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db import models, transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from core.errors import Conflict, Refusal
from core.models import User
from core.roles import Role
from core.services.documents import UPLOAD_LIMITS
from core.ui.cells import Link
from core.ui.portal import PortalPages
from core.ui.sections import Section, prose
from core.ui.steps import Step
from membership.dossier import questions
from membership.dossier.gaps import gaps
from membership.dossier.questions import Part
from membership.models import Application, BeneficialOwner, Paper
from membership.selectors import applications as selectors
from membership.services import companies, drafts, filing
from membership.views import application_forms as forms
from membership.views import application_sections as sections

MEMBER = {Role.MEMBER}
SAVED = _("Saved. You can come back to the draft at any time.")


def _edit_company(application: Application, **values: Any) -> None:
    companies.edit(application.company, **values)


def _add_owner(application: Application, **values: Any) -> None:
    companies.add_owner(application.company, **values)


@transaction.atomic
def _save_person(application: Application, *, item: Any, actor: User, **values: Any) -> None:
    if item:
        drafts.remove(application, item=item, actor=actor)
    drafts.add_person(application, actor=actor, **values)


def _remove(application: Application, *, item: models.Model, actor: User) -> None:
    if isinstance(item, BeneficialOwner):
        companies.remove_owner(application.company, owner=item, actor=actor)
    else:
        drafts.remove(application, item=item, actor=actor)


@transaction.atomic
def _attach_all(application: Application, *, actor: User, **files: Any) -> None:
    for paper, file in files.items():
        try:
            if file:
                drafts.attach(application, paper=paper, file=file, actor=actor)
        except Refusal as refusal:
            refusal.field = paper
            raise


def _download_form(application: Application, *, actor: User) -> HttpResponse:
    return redirect(drafts.issue_form(application, actor=actor))


def _part(part: Part, service: Any, form: Any, explanation: Any = "") -> Step:
    return Step(
        part.value,
        part.label,
        service,
        MEMBER,
        form,
        when=lambda found, user: found.is_editable and part in questions.parts(found),
        explanation=explanation,
        done=SAVED,
        template="membership/part.html",
    )


def _people(part: Part, explanation: Any) -> Step:
    save = partial(_save_person, to=part.value)
    return _part(part, save, forms.person_form(part.value), explanation)


def _editable(application: Application, user: User) -> bool:
    return application.is_editable


def _is_asked(application: Application, user: User) -> bool:
    request = selectors.open_request(application)
    return bool(request and not request.stops_clock)


_GUIDED = [
    _part(Part.COMPANY, _edit_company, forms.CompanyForm),
    *(
        _part(part, drafts.update, forms.part_form(part))
        for part in (Part.PROFILE, Part.SCOPE, Part.CONDITIONS, Part.DECLARATIONS)
    ),
    _part(
        Part.OWNERS,
        _add_owner,
        forms.OwnerForm,
        _("A natural person who ultimately owns or controls the company."),
    ),
    _people(Part.SIGNATORIES, _("A person who may sign for the company.")),
    _people(Part.CONTACTS, _("A person who deals with the exchange. On the RIF, not a broker.")),
    _people(Part.BROKERS, _("A person who will trade for the company, and get a login for it.")),
    _part(Part.PAPERS, _attach_all, forms.PapersForm, UPLOAD_LIMITS),
    _part(Part.SIGNATURE, partial(drafts.attach, paper=Paper.SIGNED_FORM), forms.SignedFormForm),
    Step("form", _("Download the form to sign"), _download_form, MEMBER, when=_editable),
    Step("remove", _("Remove"), _remove, MEMBER, forms.RemovalForm, when=_editable, danger=True),
]
_BUTTONS = [
    Step(
        "file",
        _("File the application"),
        filing.file,
        MEMBER,
        transition="file",
        explanation=_("A filed application cannot be edited. Załącznik 1 carries a fee."),
        done=_("The application is filed."),
    ),
    Step(
        "supplement",
        _("Send the supplement"),
        filing.supplement,
        MEMBER,
        forms.SupplementForm,
        transition="supplement",
    ),
    Step(
        "answer", _("Answer the request"), filing.answer, MEMBER, forms.AnswerForm, when=_is_asked
    ),
    Step(
        "withdraw",
        _("Withdraw the application"),
        filing.withdraw,
        MEMBER,
        transition="withdraw",
        danger=True,
        explanation=_("This cannot be undone. To apply again, you start a new application."),
    ),
]


class ApplicationPages(PortalPages):
    name = "application"
    title = _("Applications")
    introduction = _(
        "Each venue takes two forms: Załącznik 1 for membership, then Załącznik 2 for admission "
        "to its markets. Załącznik 2 also changes your scope later."
    )
    empty = _("You have no applications yet. Start with the one for membership.")
    roles = MEMBER
    columns = ["kind", "venue", "number", "state", "filed_at"]
    facts = ["state", "number", "company", "filed_at", sections.DEADLINE, "resolution"]
    search_fields = ["number"]
    shows_documents = False
    steps = [*_BUTTONS, *_GUIDED]
    list_steps = [
        Step(
            "new",
            _("Start an application"),
            drafts.start,
            MEMBER,
            forms.VenueForm,
            when=lambda _record, user: user.is_representative,
            explanation=_("You get the form that comes next for the venue you choose."),
            done=SAVED,
        )
    ]

    def visible(self, user: User) -> QuerySet[Application]:
        return selectors.applications(user)

    def buttons(self, record: models.Model | None, user: Any) -> list[Link]:
        if record is None:
            return super().buttons(record, user)
        offered = [step for step in _BUTTONS if step.is_offered(record, user)]
        if isinstance(record, Application) and record.is_editable and gaps(record):
            offered = [step for step in offered if step.slug not in ("file", "supplement")]
        return [Link(step.label, self.step_url(step, record), step.danger) for step in offered]

    def sections(self, record: Application, user: User) -> Iterator[Section]:
        if record.state in (Application.State.DRAFT, Application.State.REFUSED):
            try:
                filing.check_not_barred(record)
            except Conflict as bar:
                yield prose(_("Applying again"), str(bar))
        yield from sections.requests(record, user)
        if record.is_editable:
            yield sections.guide(record)
        yield from sections.contents(record, user)
