"""A member leaves a venue, once it owes nothing there (RIF 2015 §47, RIF 2021 §53, OTF §49)."""

from datetime import date

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require, require_company, user_of
from core.errors import Conflict, Refusal
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices, resolutions
from core.text import phrase
from core.workflow import advance, lock
from membership.models import Membership, Resignation
from membership.rules.standing import RESIGNATION
from membership.selectors.standing import obligations
from membership.services import cases
from membership.services.revocations import end_admissions


@transaction.atomic
def file(
    membership: Membership,
    *,
    last_day: date | None = None,
    scan: UploadedFile | None = None,
    actor: Actor,
) -> Resignation:
    """The representative resigns, with no reasons; or an officer enters the company's letter."""
    if getattr(actor, "role", None) == Role.OFFICER:
        require(actor, Role.OFFICER)
        if scan is None:
            raise Refusal("scan_required", _("Attach the company's letter."), field="scan")
    else:
        require_company(actor, membership.company, representative=True)
    cases.require_within_a_year(last_day, "last_day")
    membership = lock(membership)
    if membership.resignations.filter(state__in=Resignation.OPEN).exists():
        raise Conflict("already_resigned", _("A resignation is already filed."))
    resignation = cases.open_case(
        Resignation, membership, filed_by=user_of(actor), wished_last_day=last_day
    )
    audit.record("resignation.file", _("Filed a resignation"), actor=actor, about=resignation)
    if scan:
        documents.attach(
            scan,
            kind="resignation",
            title="Oświadczenie o rezygnacji z członkostwa",
            about=resignation,
            roles=STAFF,
            company=membership.company,
            actor=actor,
            field="scan",
        )
    title = cases.headline(_("%(company)s resigns from %(venue)s"), resignation)
    cases.tell_member(resignation, "resignation.filed", title)
    for role in (Role.OFFICER, Role.FINANCE):
        notices.tell_role(role, "resignation.filed", title, about=resignation)
    return resignation


@transaction.atomic
def withdraw(resignation: Resignation, *, actor: Actor) -> Resignation:
    """Take the resignation back, until the Board has resolved on it."""
    require_company(actor, resignation.company, representative=True)
    resignation = lock(resignation, "withdraw")
    resolutions.discard_draft_about(resignation, actor=actor)
    advance(resignation, "withdraw", actor=actor)
    return resignation


@transaction.atomic
def propose_end(
    resignation: Resignation, *, last_day: date | None = None, actor: Actor
) -> Resignation:
    """Draft the public resolution that ends the membership: after `last_day`, or on adoption."""
    require(actor, *cases.DRAFTERS)
    resignation = lock(resignation, "adopt")
    cases.require_within_a_year(last_day, "last_day")
    _require_no_obligations(resignation)
    company = resignation.company
    when = f"z końcem dnia {cases.in_polish(last_day)}" if last_day else "z chwilą podjęcia uchwały"
    resolutions.draft(
        END,
        actor=actor,
        title=f"ustania członkostwa spółki {company}",
        legal_basis=RESIGNATION.cite(resignation.venue, "3"),
        provisions=[
            f"Wskutek rezygnacji prawo spółki {company} do działania na rynku wygasa {when}"
            + ("" if last_day else "."),
            "Członkostwo ustaje w tej samej chwili, a jeżeli spółka ma wtedy niewykonane "
            "zobowiązania – po ich wykonaniu.",
        ],
        is_public=True,
        terms={"last_day": last_day and last_day.isoformat()},
        **cases.addressed(resignation),
    )
    return resignation


@transaction.atomic
def follow_up(resignation: Resignation, *, actor: Actor) -> None:
    """End the membership once its date has come and nothing is owed."""
    require(actor)
    _complete_if_due(lock(resignation), actor)


def _require_no_obligations(resignation: Resignation) -> None:
    if outstanding := obligations(resignation.membership):
        raise Conflict(
            "obligations_outstanding",
            phrase(_("The member must first meet its obligations: %(list)s"), list=outstanding),
            rule=RESIGNATION.cite(resignation.venue, "2"),
        )


def _accept(resolution: Resolution, actor: Actor) -> None:
    resignation = cases.adopted(resolution, Resignation)
    membership = lock(resignation.membership)
    _require_no_obligations(resignation)
    end = timezone.now()
    if last_day := resolution.terms["last_day"]:
        end = cases.start_of_next_day(date.fromisoformat(last_day))
        if end <= timezone.now():
            raise Conflict("draft_outdated", _("The draft's dates have passed. Draft it again."))
    end_admissions(list(membership.admissions.not_ended(end)), end)
    resignation.ends_at = end
    advance(resignation, "adopt", actor=actor)
    cases.signal(resignation, at=end, actor=actor)
    _complete_if_due(resignation, actor)


def _complete_if_due(resignation: Resignation, actor: Actor) -> None:
    if resignation.state not in Resignation.OPEN:
        return
    membership, now = lock(resignation.membership), timezone.now()
    if membership.effective_until and membership.effective_until <= now:
        # A revocation came first, and left nothing to resign from.
        resolutions.discard_draft_about(resignation, actor=actor)
        advance(resignation, "complete", actor=actor)
        return
    if resignation.ends_at is None or resignation.ends_at > now:
        return
    was_held = resignation.state == Resignation.State.HELD
    if outstanding := obligations(membership):
        if not was_held:
            advance(resignation, "hold", actor=actor)
            warning = _("The membership continues until your obligations are met")
            body = phrase("%(list)s", list=outstanding)
            cases.tell_member(resignation, "resignation.held", warning, body)
        return
    membership.effective_until = now if was_held else resignation.ends_at
    membership.save(update_fields=["effective_until"])
    advance(resignation, "complete", actor=actor)
    cases.signal(resignation, actor=actor)
    title = cases.headline(_("%(company)s is no longer a member: %(venue)s"), resignation)
    cases.tell_member(resignation, "member.left", title)
    notices.publish("member.left", title, about=resignation)


END = ResolutionKind(
    "standing.resignation", _("End of a membership by resignation"), cases.DRAFTERS, _accept
)
