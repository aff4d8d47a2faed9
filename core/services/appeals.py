"""Appeals to the Supervisory Board, against any resolution that gives days for one."""

from datetime import date, datetime

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require, require_company, user_of
from core.appeals import appeal_changed, appeal_of, is_appealable
from core.calendar import end_of_day, has_passed
from core.errors import Conflict, Refusal, require_text
from core.models import Appeal, Resolution, User
from core.numbering import next_number
from core.resolution_kinds import KINDS, ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices, resolutions
from core.templatetags.values import polish_date
from core.text import phrase, verbatim
from core.workflow import advance, lock

MAX_EXPLANATIONS = 20


@transaction.atomic
def file(
    resolution: Resolution, *, grounds: str, scan: UploadedFile | None = None, actor: Actor
) -> Appeal:
    """The company's representative appeals. Doing so shows that the resolution has reached it."""
    if resolution.company is None:
        raise _not_appealable()
    require_company(actor, resolution.company, representative=True)
    resolution = _lock_contested(resolution)
    if resolution.delivered_at is None:
        resolution = resolutions.record_delivery(resolution, actor=actor)
    return _open(resolution, grounds, timezone.now(), scan, actor)


@transaction.atomic
def record_letter(
    resolution: Resolution, *, grounds: str, received_at: datetime, scan: UploadedFile, actor: Actor
) -> Appeal:
    """An officer enters an appeal that came on paper. The time of its receipt counts."""
    require(actor, Role.OFFICER)
    resolution = _lock_contested(resolution)
    assert resolution.adopted_at
    if not resolution.adopted_at <= received_at <= timezone.now():
        message = _("The time of receipt must lie between the adoption and now.")
        raise Refusal("receipt_time", message, field="received_at")
    if resolution.delivered_at is None:
        resolution = resolutions.record_delivery(resolution, delivered_at=received_at, actor=actor)
    return _open(resolution, grounds, received_at, scan, actor)


@transaction.atomic
def withdraw(appeal: Appeal, *, actor: Actor) -> Appeal:
    """The company gives up its appeal, which makes the resolution final."""
    require_company(actor, appeal.company, representative=True)
    appeal = lock(appeal, "withdraw")
    appeal.closed_at, appeal.question = timezone.now(), ""
    advance(appeal, "withdraw", actor=actor)
    _tell_council(appeal, "appeal.withdrawn", _("%(company)s has withdrawn appeal %(number)s"))
    appeal_changed.send(Appeal, appeal=appeal, actor=actor)
    return appeal


@transaction.atomic
def ask(appeal: Appeal, *, question: str, decide_on: date | None = None, actor: Actor) -> Appeal:
    """The Supervisory Board asks for documents or explanations, and may take longer for it."""
    require(actor, Role.COUNCIL)
    appeal = lock(appeal, "ask")
    appeal.question = require_text(question, "question")
    if decide_on:
        decide_by = end_of_day(decide_on)
        if has_passed(decide_by) or (appeal.decide_by and decide_by < appeal.decide_by):
            message = _("The new date cannot be in the past or before the present deadline.")
            raise Refusal("date_too_early", message, field="decide_on")
        appeal.decide_by = decide_by
    advance(appeal, "ask", actor=actor, reason=question, decide_by=appeal.decide_by)
    notices.tell_company(
        appeal.company,
        "appeal.question",
        phrase(_("Appeal %(number)s: explanations are needed"), number=appeal.number),
        verbatim(question),
        about=appeal,
        link=appeal.get_absolute_url(),
        data={"appeal": appeal.pk},
    )
    return appeal


@transaction.atomic
def explain(appeal: Appeal, *, text: str, scan: UploadedFile | None = None, actor: Actor) -> Appeal:
    """The company adds to its appeal, or answers the Supervisory Board."""
    require_company(actor, appeal.company, representative=True)
    appeal = lock(appeal, "explain")
    if len(appeal.explanations) >= MAX_EXPLANATIONS and not appeal.question:
        message = _("An appeal takes up to %(count)s additions.")
        raise Refusal("too_many_explanations", phrase(message, count=MAX_EXPLANATIONS))
    entry = {"at": timezone.now().isoformat(), "question": appeal.question}
    appeal.explanations.append(entry | {"text": require_text(text, "text")})
    appeal.question = ""
    advance(appeal, "explain", actor=actor)
    _attach(appeal, scan, actor)
    _tell_council(appeal, "appeal.explained", _("%(company)s has added to appeal %(number)s"))
    return appeal


@transaction.atomic
def decide(appeal: Appeal, *, overturn: bool, reasons: str, actor: User) -> Appeal:
    """The Supervisory Board upholds or overturns the resolution, by a resolution of its own."""
    require(actor, Role.COUNCIL)
    contested = appeal.resolution
    if contested.about is not None:
        lock(contested.about)
    appeal = lock(appeal, "allow")
    assert contested.adopted_at
    named = (
        f"uchwałę Zarządu nr {contested.number} z dnia "
        f"{polish_date(contested.adopted_at)} w sprawie {contested.title.rstrip('.')}"
    )
    resolutions.decide(
        DECISION,
        actor=actor,
        body=Resolution.Body.COUNCIL,
        about=appeal,
        company=appeal.company,
        venue=contested.venue,
        title=f"odwołania spółki {appeal.company} od uchwały Zarządu nr {contested.number}",
        legal_basis=contested.appeal_basis or contested.legal_basis,
        provisions=[
            f"Uwzględnia się odwołanie nr {appeal.number} i uchyla się {named}."
            if overturn
            else f"Oddala się odwołanie nr {appeal.number} i utrzymuje się w mocy {named}."
        ],
        reasons=reasons,
        terms={"overturn": overturn},
    )
    appeal.refresh_from_db()
    return appeal


def _carry_out(decision: Resolution, actor: Actor) -> None:
    appeal = lock(Appeal(pk=decision.about_id))
    appeal.decision, appeal.closed_at, appeal.question = decision, decision.adopted_at, ""
    is_allowed = decision.terms["overturn"]
    advance(appeal, "allow" if is_allowed else "dismiss", actor=actor)
    if is_allowed and (overturn := KINDS[appeal.resolution.kind].overturn):
        overturn(appeal.resolution, decision, actor)
    title = _("Appeal %(number)s of %(company)s: %(state)s")
    notices.tell_role(
        Role.BOARD,
        "appeal.decided",
        phrase(
            title, number=appeal.number, company=appeal.company, state=Appeal.State(appeal.state)
        ),
        about=appeal,
    )
    appeal_changed.send(Appeal, appeal=appeal, actor=actor)


DECISION = ResolutionKind(
    "appeal.decision", _("Decision on an appeal"), frozenset(), _carry_out, needs_reasons=True
)


def _lock_contested(resolution: Resolution) -> Resolution:
    if resolution.about is not None:
        lock(resolution.about)
    resolution = lock(resolution)
    if not is_appealable(resolution):
        raise _not_appealable()
    if appeal_of(resolution):
        raise Conflict("already_appealed", _("This resolution has already been appealed."))
    return resolution


def _not_appealable() -> Conflict:
    return Conflict("not_appealable", _("The rules give no appeal against this resolution."))


def _open(
    resolution: Resolution,
    grounds: str,
    filed_at: datetime,
    scan: UploadedFile | None,
    actor: Actor,
) -> Appeal:
    assert resolution.appeal_deadline
    assert resolution.company
    if has_passed(resolution.appeal_deadline, at=filed_at):
        message = _("The time for an appeal ended at %(deadline)s.")
        raise Conflict(
            "appeal_late",
            phrase(message, deadline=resolution.appeal_deadline),
            rule=resolution.appeal_basis,
        )
    decide_by = KINDS[resolution.kind].appeal_decide_by
    appeal = Appeal.objects.create(
        grounds=require_text(grounds, "grounds"),
        number="OD/" + next_number("appeal"),
        resolution=resolution,
        company=resolution.company,
        filed_at=filed_at,
        filed_by=user_of(actor),
        decide_by=decide_by(resolution, filed_at) if decide_by else None,
    )
    audit.record("appeal.file", _("Filed an appeal"), actor=actor, about=appeal)
    _attach(appeal, scan, actor)
    _tell_council(appeal, "appeal.filed", _("%(company)s has filed appeal %(number)s"))
    notices.tell_company(
        appeal.company,
        "appeal.filed",
        phrase(_("Appeal %(number)s is before the Supervisory Board"), number=appeal.number),
        about=appeal,
        link=appeal.get_absolute_url(),
        data={"appeal": appeal.pk},
    )
    appeal_changed.send(Appeal, appeal=appeal, actor=actor)
    return appeal


def _attach(appeal: Appeal, scan: UploadedFile | None, actor: Actor) -> None:
    if scan:
        documents.attach(
            scan,
            kind="appeal",
            title=f"Załącznik do odwołania nr {appeal.number}",
            about=appeal,
            roles=STAFF,
            company=appeal.company,
            actor=actor,
            field="scan",
        )


def _tell_council(appeal: Appeal, kind: str, title: StrOrPromise) -> None:
    filled = phrase(title, company=appeal.company, number=appeal.number)
    notices.tell_role(Role.COUNCIL, kind, filled, about=appeal)
