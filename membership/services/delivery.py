"""Registering USE units and ZUP codes. An officer checks a member's own; the Board, a lent one."""

import re
from datetime import date, datetime, timedelta

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require, require_company, user_of
from core.calendar import today, warsaw_date
from core.errors import Conflict, Forbidden, Refusal, require_text
from core.models import Resolution, User
from core.resolution_kinds import ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices, resolutions
from core.text import phrase, verbatim
from core.venues import Market, Venue
from core.workflow import advance, lock
from membership.dossier.wording import consent_to_use, lent_code
from membership.models import Admission, Application, DeliveryCode, Membership, Paper
from membership.services.cases import DRAFTERS, in_polish, require_within_a_year

_CODE = re.compile(r"[A-Z0-9][A-Z0-9_./-]{0,39}")
_STATEMENTS = {Market.RTPE.value: Paper.USE_UNIT_LOAN, Market.RTPG.value: Paper.ZUP_CODE_LOAN}


@transaction.atomic
def file(
    *,
    market: str,
    code: str,
    wanted_from: date,
    lender: str = "",
    statement: UploadedFile | None = None,
    actor: User,
) -> DeliveryCode:
    """Ask to deliver through a unit or code. A lent one needs its lender's statement."""
    if actor.company is None:
        raise Forbidden
    require_company(actor, actor.company, representative=True)
    company = lock(actor.company)
    memberships = Membership.objects.not_ended().filter(company=company)
    admitted = Admission.objects.not_ended().filter(membership__in=memberships, market=market)
    if market not in DeliveryCode.KINDS or not admitted.exists():
        message = _("Your company is not admitted to the market that this unit or code serves.")
        raise Refusal("not_admitted", message, field="market")
    entry = DeliveryCode(
        company=company,
        market=market,
        code=_tidy(code),
        lender=lender.strip(),
        wanted_from=wanted_from,
    )
    if not _CODE.fullmatch(entry.code):
        message = _("Use letters, digits and the signs _ . / - only, as the grid operator does.")
        raise Refusal("invalid_code", message, field="code")
    _require_ahead(wanted_from, "wanted_from")
    if bool(entry.lender) != bool(statement):
        message = _("A lent unit or code needs both its lender's name and the lender's statement.")
        field = "statement" if entry.lender else "lender"
        raise Refusal("statement_required", message, rule=entry.cite(4), field=field)
    if company.delivery_codes.filter(market=market, state=DeliveryCode.State.FILED).exists():
        raise Conflict("request_waiting", _("An earlier request for this market is still waiting."))
    entry.save()
    if statement:
        entry.statement = documents.attach(
            statement,
            kind="lender_statement",
            title="Oświadczenie podmiotu udostępniającego",
            about=entry,
            roles=STAFF,
            company=company,
            actor=actor,
            field="statement",
        )
        entry.save()
    audit.record("deliverycode.file", _("Filed a unit or code"), actor=actor, about=entry)
    title = phrase(_("%(company)s has filed: %(code)s"), company=company, code=entry)
    notices.tell_role(Role.OFFICER, "delivery_code.filed", title, about=entry)
    return entry


def enter_from(application: Application, start: datetime, *, actor: Actor) -> None:
    """Register what a granted application named. Its resolution is the consent to a lent one."""
    day, held = warsaw_date(start), DeliveryCode.objects.filter(company=application.company)
    for market, code, lender in application.delivery_codes:
        named = {"market": market, "code": _tidy(code), "lender": lender}
        if held.not_ended(day).filter(**named).exists():
            continue
        paper = application.attachments.filter(paper=_STATEMENTS[market]).last()
        entry = DeliveryCode.objects.create(
            **named,
            company=application.company,
            statement=paper.document if paper and lender else None,
            state=DeliveryCode.State.ACCEPTED,
            wanted_from=day,
            first_day=day,
            resolution=application.resolution,
        )
        summary = _("Accepted the unit or code")
        audit.record("deliverycode.accept", summary, actor=actor, about=entry)
        _tell_lender(entry, _("%(company)s may use %(code)s from %(day)s"), day)


@transaction.atomic
def accept(entry: DeliveryCode, *, first_day: date, actor: Actor) -> DeliveryCode:
    """Set the first delivery day. An officer's consent to a lent code is a draft for the Board."""
    require(actor, *DRAFTERS)
    entry = lock(entry, "accept")
    _require_ahead(first_day, "first_day")
    if entry.lender:
        text = (
            f"{consent_to_use(entry.market, entry.code, entry.lender)} przez spółkę "
            f"{entry.company}, począwszy od dnia dostawy {in_polish(first_day)}, najwcześniej "
            "jednak od dnia następującego po podjęciu uchwały."
        )
        _put_to_board(CONSENT, entry, "zgody", text, point=4, day=first_day, actor=actor)
        return lock(entry)
    others = DeliveryCode.objects.not_ended(first_day).exclude(company=entry.company)
    if others.filter(market=entry.market, code=entry.code, lender="").exists():
        message = _("Another member holds this as its own. It can be used only as a lent one.")
        raise Conflict("code_taken", message, rule=entry.cite(2))
    _start(entry, first_day, actor)
    return entry


@transaction.atomic
def refuse(entry: DeliveryCode, *, reason: str, actor: Actor) -> DeliveryCode:
    """Turn the request down, with a reason that the member reads."""
    require(actor, *DRAFTERS)
    entry = lock(entry, "refuse")
    entry.reason = require_text(reason, "reason")
    resolutions.discard_draft_about(entry, actor=actor)
    advance(entry, "refuse", actor=actor, reason=reason)
    _tell_member(entry, phrase(_("Refused: %(code)s"), code=entry))
    return entry


@transaction.atomic
def withdraw(entry: DeliveryCode, *, actor: Actor) -> DeliveryCode:
    """Take back a request that is still waiting."""
    require_company(actor, entry.company, representative=True)
    entry = lock(entry, "withdraw")
    resolutions.discard_draft_about(entry, actor=actor)
    advance(entry, "withdraw", actor=actor)
    return entry


@transaction.atomic
def end(entry: DeliveryCode, *, last_day: date, reason: str, actor: Actor) -> DeliveryCode:
    """The member gives the code up, or staff record that it has lost its own."""
    if (user := user_of(actor)) and user.role == Role.MEMBER:
        require_company(actor, entry.company, representative=True)
    else:
        require(actor, *DRAFTERS)
    entry = lock(entry, "end")
    require_within_a_year(last_day, "last_day")
    _stop(entry, "end", last_day, require_text(reason, "reason"), actor)
    return entry


@transaction.atomic
def revoke(entry: DeliveryCode, *, last_day: date, reason: str, actor: Actor) -> DeliveryCode:
    """Withdraw the consent to a lent code: the Board at once, an officer by a draft."""
    require(actor, *DRAFTERS)
    entry = lock(entry, "revoke")
    if not entry.lender:
        raise Conflict("not_lent", _("A member's own unit or code rests on no consent."))
    require_within_a_year(last_day, "last_day")
    text = (
        f"Cofa się spółce {entry.company} zgodę na korzystanie z "
        f"{lent_code(entry.market, entry.code, entry.lender)}. Zgoda ustaje z końcem dnia dostawy "
        f"{in_polish(min(last_day, entry.last_day or last_day))}, a jeżeli uchwałę podjęto "
        "później, z końcem dnia jej podjęcia."
    )
    reasons = require_text(reason, "reason")
    _put_to_board(
        REVOCATION, entry, "cofnięcia zgody", text, point=5, day=last_day, reasons=reasons,
        actor=actor,
    )  # fmt: skip
    return lock(entry)


def _tidy(code: str) -> str:
    return code.strip().upper()


def _require_ahead(day: date, field: str) -> None:
    require_within_a_year(day, field)
    if day == today():
        message = _("Today's delivery has begun, so the earliest day is tomorrow.")
        raise Refusal("delivery_begun", message, field=field)


def _put_to_board(
    kind: ResolutionKind,
    entry: DeliveryCode,
    matter: str,
    provision: str,
    *,
    point: int,
    day: date,
    reasons: str = "",
    actor: Actor,
) -> None:
    wording: resolutions.Wording = {
        "title": f"{matter} na korzystanie z {lent_code(entry.market, entry.code, entry.lender)}",
        "legal_basis": entry.cite(point),
        "provisions": [provision],
        "reasons": reasons,
        "about": entry,
        "company": entry.company,
        "venue": Venue.OTF,
        "terms": {"day": day.isoformat()},
    }
    if (user := user_of(actor)) and user.role == Role.BOARD:
        resolutions.decide(kind, actor=user, **wording)
    else:
        resolutions.draft(kind, actor=actor, **wording)


def _start(entry: DeliveryCode, first_day: date, actor: Actor) -> None:
    entry.first_day = first_day
    advance(entry, "accept", actor=actor, first_day=first_day)
    _announce(entry, _("%(company)s may use %(code)s from %(day)s"), first_day)


def _stop(entry: DeliveryCode, step: str, last_day: date, reason: str, actor: Actor) -> None:
    entry.last_day, entry.reason = min(last_day, entry.last_day or last_day), reason
    advance(entry, step, actor=actor, last_day=entry.last_day, reason=reason)
    _announce(entry, _("%(company)s may not use %(code)s after %(day)s"), entry.last_day)


def _announce(entry: DeliveryCode, template: StrOrPromise, day: date) -> None:
    title = phrase(template, company=entry.company, code=entry, day=day)
    _tell_member(entry, title)
    _tell_lender(entry, template, day)
    notices.tell_role(Role.CLEARING, f"delivery_code.{entry.state}", title, about=entry)


def _tell_member(entry: DeliveryCode, title: StrOrPromise) -> None:
    notices.tell_company(
        entry.company,
        f"delivery_code.{entry.state}",
        title,
        verbatim(entry.reason) if entry.reason else "",
        about=entry,
        link=entry.get_absolute_url(),
        data={"delivery_code": entry.pk},
    )


def _tell_lender(entry: DeliveryCode, template: StrOrPromise, day: date) -> None:
    """A lender that is a member answers for the deliveries too (OTF §11.6–7)."""
    if not entry.lender:
        return
    own = DeliveryCode.objects.filter(market=entry.market, code=entry.code, lender="")
    if holder := own.not_ended(today()).exclude(company=entry.company).first():
        title = phrase(template, company=entry.company, code=entry, day=day)
        notices.tell_company(holder.company, "delivery_code.lent", title, about=holder)


def _consent(resolution: Resolution, actor: Actor) -> None:
    entry = lock(DeliveryCode(pk=resolution.about_id), "accept")
    entry.resolution = resolution
    _start(entry, max(_day_of(resolution), today() + timedelta(days=1)), actor)


def _revoke(resolution: Resolution, actor: Actor) -> None:
    entry = lock(DeliveryCode(pk=resolution.about_id), "revoke")
    _stop(entry, "revoke", max(_day_of(resolution), today()), resolution.reasons, actor)


def _day_of(resolution: Resolution) -> date:
    return date.fromisoformat(resolution.terms["day"])


CONSENT = ResolutionKind(
    "delivery.consent", _("Consent to a lent unit or code"), DRAFTERS, _consent
)
REVOCATION = ResolutionKind(
    "delivery.revocation",
    _("Withdrawal of consent to a lent unit or code"),
    DRAFTERS,
    _revoke,
    needs_reasons=True,
)
