"""The Exchange Court's judges and disputes (RIF 2015 §54, RIF 2021 section VIII, OTF §97)."""

from datetime import date, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require, user_of
from core.calendar import today, warsaw_date
from core.errors import Conflict, Forbidden, Refusal, require_text
from core.models import Company, Resolution, User
from core.numbering import next_number
from core.resolution_kinds import ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices, resolutions
from core.text import phrase
from core.workflow import advance, lock
from membership.models import Dispute, Judge, Membership
from membership.rules import standing as rules
from membership.services import cases

SEATS = {
    "claimant": _("the claimant's judge"),
    "respondent": _("the respondent's judge"),
    "presiding": _("presiding judge"),
}


@transaction.atomic
def elect(*, full_name: str, office: str, actor: User) -> Judge:
    """The Supervisory Board elects a judge by resolution, for a term that starts today."""
    require(actor, Role.COUNCIL)
    require_text(full_name, "full_name")
    last_day = today() + relativedelta(years=rules.JUDGE_TERM_YEARS.at()) - timedelta(days=1)
    resolution = resolutions.decide(
        ELECTION,
        actor=actor,
        body=Resolution.Body.COUNCIL,
        title="wyboru do Sądu Giełdowego",
        legal_basis=rules.COURT,
        provisions=[
            f"Do Sądu Giełdowego wybiera się: {full_name} "
            f"({cases.in_polish(Judge.Office(office)).lower()}), na kadencję do dnia "
            f"{cases.in_polish(last_day)}"
        ],
        is_public=True,
        terms={"full_name": full_name, "office": office, "last_day": last_day.isoformat()},
    )
    return Judge.objects.get(resolution=resolution)


@transaction.atomic
def dismiss(judge: Judge, *, reason: str, actor: User) -> Judge:
    """The Supervisory Board ends a term early. The judge's seats must then be filled again."""
    require(actor, Role.COUNCIL)
    resolutions.decide(
        DISMISSAL,
        actor=actor,
        body=Resolution.Body.COUNCIL,
        about=judge,
        title="zakończenia kadencji w Sądzie Giełdowym",
        legal_basis=rules.COURT,
        provisions=[f"Kończy się kadencję w Sądzie Giełdowym: {judge.full_name}."],
        reasons=reason,
    )
    judge.refresh_from_db()
    return judge


@transaction.atomic
def register(
    *,
    venue: str,
    claimant: Company,
    respondent: Company,
    subject: str,
    amount: Decimal | None = None,
    actor: Actor,
) -> Dispute:
    """Enter a claim between two present or former members of a venue."""
    require(actor, Role.OFFICER)
    if claimant == respondent:
        raise Refusal("same_party", _("A dispute needs two parties."), field="respondent")
    for field, party in {"claimant": claimant, "respondent": respondent}.items():
        if not Membership.objects.filter(company=party, venue=venue).exists():
            message = phrase(_("%(company)s has never been a member there."), company=party)
            raise Refusal("never_a_member", message, field=field)
    dispute = Dispute.objects.create(
        number="SG/" + next_number("dispute"),
        venue=venue,
        claimant=claimant,
        respondent=respondent,
        subject=require_text(subject, "subject"),
        amount=amount,
    )
    audit.record("dispute.register", _("Registered a dispute"), actor=actor, about=dispute)
    _tell_parties(dispute, "dispute.registered", _("Dispute %(number)s: name your judge"))
    return dispute


def seats_open_to(dispute: Dispute, actor: Actor) -> list[str]:
    """Seats with no judge in office. A party fills its own; an officer enters any choice."""
    vacant = [
        seat
        for seat in SEATS
        if (judge := getattr(dispute, f"{seat}_judge")) is None or not judge.is_in_office
    ]
    user = user_of(actor)
    if user is None or user.role == Role.OFFICER:
        return vacant
    own = {dispute.claimant_id: "claimant", dispute.respondent_id: "respondent"}
    return [s for s in vacant if user.is_representative and s == own.get(user.company_id or 0)]


@transaction.atomic
def name_judge(dispute: Dispute, *, seat: str, judge: Judge, actor: Actor) -> Dispute:
    """Fill one of the bench's three seats."""
    require(actor, Role.OFFICER, Role.MEMBER)
    dispute, rule = lock(dispute, "name_judge"), rules.BENCH.cite(dispute.venue)
    if seat not in seats_open_to(dispute, actor):
        raise Forbidden("not_your_seat", _("That seat is taken, or not yours to fill."), rule=rule)
    sitting, fewest = Judge.objects.in_office(), rules.FEWEST_JUDGES.at()
    if sitting.count() < fewest:
        message = phrase(_("The Court has fewer than %(count)s judges."), count=fewest)
        raise Conflict("court_incomplete", message, rule=rules.COURT)
    if not sitting.filter(pk=judge.pk).exists():
        raise Refusal("judge_not_in_office", _("That judge is not in office."), field="judge")
    if any(getattr(dispute, f"{other}_judge") == judge for other in SEATS):
        message = _("That judge already sits on this bench.")
        raise Refusal("judge_sits_already", message, rule=rule, field="judge")
    setattr(dispute, f"{seat}_judge", judge)
    advance(dispute, "name_judge", actor=actor, seat=seat, reason=judge.full_name)
    is_full = all(getattr(dispute, f"{other}_judge") for other in SEATS)
    if is_full and dispute.state == Dispute.State.FILED:
        advance(dispute, "seat", actor=actor)
        _tell_parties(dispute, "dispute.bench", _("Dispute %(number)s: the bench is complete"))
    return dispute


@transaction.atomic
def record_award(
    dispute: Dispute, *, outcome: str, awarded_on: date, scan: UploadedFile, actor: Actor
) -> Dispute:
    """Enter the bench's award, against which there is no appeal."""
    require(actor, Role.OFFICER)
    dispute = lock(dispute, "award")
    first = warsaw_date(dispute.filed_at)
    if not first <= awarded_on <= today():
        message = _("The day must lie between %(first)s and %(last)s.")
        raise Refusal("award_date", phrase(message, first=first, last=today()), field="awarded_on")
    if not all(getattr(dispute, f"{seat}_judge").sat_on(awarded_on) for seat in SEATS):
        message = _("A judge of the bench was not in office on that day.")
        raise Conflict("bench_incomplete", message, rule=rules.BENCH.cite(dispute.venue))
    dispute.outcome, dispute.closed_on = require_text(outcome, "outcome"), awarded_on
    advance(dispute, "award", actor=actor)
    for party in (dispute.claimant, dispute.respondent):
        documents.attach(
            scan,
            kind="award",
            title=f"Wyrok Sądu Giełdowego w sprawie {dispute.number}",
            about=dispute,
            roles=STAFF if party == dispute.claimant else (),
            company=party,
            actor=actor,
            field="scan",
        )
    _tell_parties(dispute, "dispute.awarded", _("Dispute %(number)s: the award is given"))
    return dispute


@transaction.atomic
def discontinue(dispute: Dispute, *, reason: str, actor: Actor) -> Dispute:
    """Close a dispute with no award, as after a settlement."""
    require(actor, Role.OFFICER)
    dispute = lock(dispute, "discontinue")
    dispute.outcome, dispute.closed_on = require_text(reason, "reason"), today()
    advance(dispute, "discontinue", actor=actor, reason=reason)
    _tell_parties(dispute, "dispute.discontinued", _("Dispute %(number)s is discontinued"))
    return dispute


def _tell_parties(dispute: Dispute, kind: str, template: StrOrPromise) -> None:
    title, link = phrase(template, number=dispute.number), dispute.get_absolute_url()
    for party in (dispute.claimant, dispute.respondent):
        data = {"dispute": dispute.pk}
        notices.tell_company(party, kind, title, about=dispute, link=link, data=data)


def _take_office(resolution: Resolution, actor: Actor) -> None:
    # The resolution's number is locked by now, so two elections cannot both pass these checks.
    sitting, most, terms = Judge.objects.in_office(), rules.MOST_JUDGES.at(), resolution.terms
    if sitting.count() >= most:
        message = phrase(_("The Court already has %(count)s judges."), count=most)
        raise Conflict("court_full", message, rule=rules.COURT)
    if sitting.filter(full_name__iexact=terms["full_name"]).exists():
        raise Refusal("already_a_judge", _("That person is already in office."), field="full_name")
    if terms["office"] != Judge.Office.JUDGE and sitting.filter(office=terms["office"]).exists():
        raise Refusal("office_taken", _("Someone already holds that office."), field="office")
    judge = Judge.objects.create(resolution=resolution, first_day=today(), **terms)
    audit.record("judge.elect", _("Elected a judge"), actor=actor, about=judge)


def _leave_office(resolution: Resolution, actor: Actor) -> None:
    judge = lock(Judge(pk=resolution.about_id))
    if not judge.is_in_office:
        raise Conflict("judge_not_in_office", _("That judge is not in office."))
    judge.ended_at = resolution.adopted_at
    judge.save()
    audit.record("judge.dismiss", _("Ended a judge's term early"), actor=actor, about=judge)


ELECTION = ResolutionKind("court.election", _("Election of a judge"), frozenset(), _take_office)
DISMISSAL = ResolutionKind(
    "court.dismissal", _("End of a judge's term"), frozenset(), _leave_office, needs_reasons=True
)
