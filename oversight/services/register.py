"""The register of what is owed to KNF, URE and the clearing house."""

from datetime import date, datetime

from django.conf import settings
from django.db import models, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require
from core.calendar import today
from core.errors import Conflict, Refusal, require_text
from core.models import Document, Notice, User
from core.roles import Role
from core.services import documents, notices
from core.text import in_each_language, phrase, show
from core.venues import Market
from core.workflow import lock
from oversight.models import Report

Kind = Report.Kind
KEEPERS = frozenset({Role.CHAIR, Role.BOARD})
# By the start of a notice's kind. The first that fits decides.
NOTICE_KINDS = {
    "session.handed_over": Kind.CLEARING,
    "result.": Kind.PRICE,
    "instrument.final_price": Kind.PRICE,
    "instrument.": Kind.SUSPENSION,
    "market.schedule": Kind.SCHEDULE,
    "market.disturbance": Kind.DISTURBANCE,
    "market.": Kind.SUSPENSION,
    "cancellation.": Kind.CANCELLATION,
    "maker_agreement.": Kind.MARKET_MAKER,
    "surveillance.": Kind.SUSPICION,
    "inspection.": Kind.MEMBER,
    "member.": Kind.MEMBER,
    "suspension.": Kind.MEMBER,
}


def enter(
    recipient: str,
    kind: Kind,
    title: StrOrPromise,
    document: Document,
    *,
    about: models.Model,
    market: str,
    day: date,
) -> Report:
    """Enter a file that comes too often to be worth an e-mail."""
    return Report.objects.create(
        recipient=recipient,
        kind=kind,
        titles=in_each_language(title),
        bodies=in_each_language(""),
        document=document,
        about=about,
        market=market,
        day=day,
    )


def enter_notice(notice: Notice, document: Document | None) -> Report:
    fitting = (kind for start, kind in NOTICE_KINDS.items() if notice.kind.startswith(start))
    market = getattr(notice.about, "market", "")
    return Report.objects.create(
        recipient=notice.role,
        kind=next(fitting, Kind.OTHER),
        titles=notice.titles,
        bodies=notice.bodies,
        document=document or _as_file(notice),
        about=notice.about,
        market=market if market in Market.values else "",
        day=getattr(notice.about, "day", None) or today(),
    )


@transaction.atomic
def collect(document: Document, *, actor: User) -> None:
    """The recipient's first download is the collection. Anyone else's changes nothing."""
    waiting = Report.objects.filter(document=document, recipient=actor.role, collected_at=None)
    for report in waiting.select_for_update(no_key=True):
        report.collected_at, report.collected_by = timezone.now(), actor
        report.save(update_fields=["collected_at", "collected_by"])
        audit.record("report.collect", _("Collected the report"), actor=actor, about=report)


@transaction.atomic
def record_delivery(report: Report, *, reason: str, actor: Actor) -> Report:
    """Record that the report reached its recipient by another way, and say how."""
    require(actor, *KEEPERS)
    report = lock(report)
    if report.collected_at:
        raise Conflict("already_collected", _("The recipient already has this report."))
    report.collected_at, report.delivery_note = timezone.now(), require_text(reason, "reason")
    report.save()
    summary = _("Recorded a delivery outside the system")
    audit.record("report.deliver", summary, actor=actor, about=report, reason=reason)
    return report


@transaction.atomic
def report_disturbance(
    *, started_at: datetime, description: str, market: str = "", actor: Actor
) -> Report:
    """Tell KNF of a material disturbance of a session or of the exchange's systems."""
    require(actor, *KEEPERS)
    if started_at > timezone.now():
        raise Refusal("in_the_future", _("That moment has not come yet."), field="started_at")
    title = phrase(
        _("Disturbance since %(time)s: %(where)s"),
        time=started_at,
        where=Market(market) if market else _("all markets"),
    )
    body = phrase("%(text)s", text=require_text(description, "description"))
    notice = notices.tell_role(Role.KNF, "market.disturbance", title, body)
    report = Report.objects.get(document__in=Document.objects.about(notice))
    audit.record("report.disturbance", title, actor=actor, about=report)
    return report


@translation.override("pl")
def _as_file(notice: Notice) -> Document:
    lines = [
        settings.OPERATOR["name"],
        f"Zawiadomienie z {show(notice.created_at)}",
        f"Adresat: {notice.get_role_display()}",
        "",
        notice.title,
        "",
        notice.body,
    ]
    return documents.store(
        "\n".join(lines).strip().encode() + b"\n",
        kind="notice",
        title=notice.title,
        filename=f"zawiadomienie-{notice.pk}.txt",
        media_type="text/plain; charset=utf-8",
        about=notice,
        roles={Role(notice.role), *KEEPERS},
    )
