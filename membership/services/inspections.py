"""The register of inspections (RIF 2015 §42, RIF 2021 §48, OTF §43)."""

from datetime import date

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import today
from core.errors import Conflict, Refusal, require_text
from core.numbering import next_number
from core.roles import STAFF, Role
from core.services import documents, notices
from core.text import verbatim
from core.venues import Venue
from core.workflow import advance, lock
from membership.models import Inspection, Membership
from membership.rules.standing import INSPECTION
from membership.services import cases


@transaction.atomic
def order(
    membership: Membership,
    *,
    subject: str,
    place: str,
    inspectors: str,
    starts_on: date,
    actor: Actor,
) -> Inspection:
    """Enter an inspection, and tell the member of it."""
    require(actor, *cases.DRAFTERS)
    if place == Inspection.Place.REMOTE and membership.venue == Venue.RIF_FUTURES:
        message = _("This venue's rules provide for no remote inspection.")
        rule = INSPECTION.cite(membership.venue, "1")
        raise Refusal("no_remote_inspection", message, rule=rule, field="place")
    inspection = cases.open_case(
        Inspection,
        membership,
        number="K/" + next_number("inspection"),
        subject=require_text(subject, "subject"),
        place=place,
        inspectors=require_text(inspectors, "inspectors"),
        starts_on=starts_on,
    )
    audit.record("inspection.order", _("Ordered an inspection"), actor=actor, about=inspection)
    title = cases.headline(_("An inspection starts on %(day)s"), inspection, day=starts_on)
    cases.tell_member(inspection, "inspection.ordered", title, verbatim(subject))
    return inspection


@transaction.atomic
def close(
    inspection: Inspection,
    *,
    findings: str,
    has_irregularities: bool,
    scan: UploadedFile | None = None,
    actor: Actor,
) -> Inspection:
    """Record the findings. KNF is told of irregularities, and can then read the entry."""
    require(actor, *cases.DRAFTERS)
    inspection = lock(inspection, "close")
    if inspection.starts_on > today():
        raise Conflict("not_started", _("The inspection has not started yet."))
    inspection.findings = require_text(findings, "findings")
    inspection.has_irregularities, inspection.closed_at = has_irregularities, timezone.now()
    advance(inspection, "close", actor=actor)
    if scan:
        documents.attach(
            scan,
            kind="inspection_report",
            title=f"Protokół kontroli nr {inspection.number}",
            about=inspection,
            roles=STAFF | {Role.KNF} if has_irregularities else STAFF,
            company=inspection.company,
            actor=actor,
            field="scan",
        )
    body = verbatim(findings)
    cases.tell_member(inspection, "inspection.closed", _("The inspection is closed"), body)
    if has_irregularities:
        title = cases.headline(_("An inspection of %(company)s found irregularities"), inspection)
        for role in (Role.KNF, Role.BOARD):
            notices.tell_role(role, "inspection.irregularities", title, body, about=inspection)
    return inspection


@transaction.atomic
def call_off(inspection: Inspection, *, reason: str, actor: Actor) -> Inspection:
    require(actor, *cases.DRAFTERS)
    inspection = lock(inspection, "call_off")
    inspection.closed_at = timezone.now()
    advance(inspection, "call_off", actor=actor, reason=reason)
    cases.tell_member(inspection, "inspection.called_off", _("The inspection is called off"))
    return inspection
