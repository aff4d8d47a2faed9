"""The documents and notices of a market-making agreement."""

from collections.abc import Sequence
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.actors import Actor
from core.models import Company, Document, User
from core.resolution_kinds import ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices, resolutions
from core.text import phrase, verbatim
from trading import signals
from trading.models import AgreementEvent, MakerAgreement
from trading.models.makers import TERMS
from trading.rules import MAKER_BASIS

Kind = AgreementEvent.Kind


class Ground(models.TextChoices):
    BREACH = "breach", _("the market maker broke the rules or the agreement")
    SAFETY = "safety", _("the safety of trading or the participants' interest")


# The Board decides these at once, so the service has already carried each one out.
DECISION = ResolutionKind(
    "maker_agreement", _("Decision on a market maker"), frozenset(), lambda resolution, actor: None
)

_DECISIONS = {
    Kind.EXTENDED: ("rozszerzenia", "Rozszerza się"),
    Kind.SUSPENDED: ("zawieszenia", "Zawiesza się"),
    Kind.RESUMED: ("wznowienia", "Wznawia się"),
    Kind.TERMINATED: ("wypowiedzenia", "Wypowiada się"),
}
_GROUNDS = {
    Ground.BREACH: "Powodem jest naruszenie przez animatora regulacji rynku albo umowy.",
    Ground.SAFETY: "Powodem jest ochrona bezpieczeństwa obrotu albo interesu jego uczestników.",
}


def issue_agreement(agreement: MakerAgreement, signatory: User) -> Document:
    facts = {name: getattr(agreement, name) for name in ("number", "concluded_at", *TERMS)} | {
        "venue": agreement.venue.official_name,
        "basis": MAKER_BASIS[agreement.venue],
        "member": _party(agreement.company),
        "instruments": [each.code for each in agreement.instruments],
        "proposed_at": agreement.proposed_at,
        "signatory": str(signatory),
    }
    return documents.issue_pdf(
        kind="maker_agreement",
        title=f"Umowa z animatorem rynku nr {agreement.number}",
        template="documents/maker_agreement.html",
        facts=facts,
        about=agreement,
        roles=STAFF | {Role.KNF, Role.CLEARING},
        company=agreement.company,
    )


def resolve(
    agreement: MakerAgreement,
    kind: AgreementEvent.Kind,
    actor: User,
    reason: str = "",
    *,
    codes: Sequence[str] = (),
    ground: Ground | None = None,
) -> None:
    subject, verb = _DECISIONS[kind]
    named = f"nr {agreement.number} z animatorem rynku"
    provisions = [f"{verb} umowę {named} ({agreement.company.name})."]
    if codes:
        provisions.append(f"Umowa obejmuje odtąd także instrumenty: {', '.join(codes)}.")
    if ground:
        provisions.append(_GROUNDS[ground])
    resolutions.decide(
        DECISION,
        actor=actor,
        title=f"{subject} umowy {named}",
        legal_basis=MAKER_BASIS[agreement.venue],
        provisions=provisions,
        reasons=reason,
        about=agreement,
        company=agreement.company,
        venue=agreement.venue,
    )


def announce(
    agreement: MakerAgreement, kind: AgreementEvent.Kind, actor: Actor, reason: str = ""
) -> None:
    """To the public, KNF and the member (SZO §17; OTF §45.10). The public gets no reasons."""
    event = AgreementEvent.objects.create(agreement=agreement, kind=kind, reason=reason)
    title = phrase(
        _("Market maker %(company)s, agreement %(number)s: %(event)s"),
        company=agreement.company,
        number=agreement.number,
        event=kind,
    )
    codes = list(agreement.duties.values_list("instrument__code", flat=True))
    scope = phrase(_("Instruments: %(codes)s."), codes=codes)
    data = {"number": agreement.number, "market": agreement.market, "instruments": codes}
    link = reverse("market-maker-list")
    notices.publish(f"market_maker.{kind}", title, scope, about=agreement, link=link, data=data)
    explained = phrase("%(scope)s %(reason)s", scope=scope, reason=verbatim(reason))
    body = explained if reason else scope
    tell_role(Role.KNF, agreement, kind, title, body)
    tell_member(agreement, kind, title, body)
    signals.agreement_changed.send(AgreementEvent, event=event, actor=actor)


def tell_member(
    agreement: MakerAgreement, kind: str, title: StrOrPromise, body: StrOrPromise
) -> None:
    notices.tell_company(
        agreement.company,
        f"maker_agreement.{kind}",
        title,
        body,
        about=agreement,
        link=agreement.get_absolute_url(),
        data={"agreement": agreement.pk},
    )


def tell_role(
    role: Role, agreement: MakerAgreement, kind: str, title: StrOrPromise, body: StrOrPromise = ""
) -> None:
    link = reverse("admin:trading_makeragreement_change", args=[agreement.pk])
    notices.tell_role(role, f"maker_agreement.{kind}", title, body, about=agreement, link=link)


def _party(company: Company) -> dict[str, Any]:
    return {name: getattr(company, name) for name in ("name", "street", "postal_code", "city")}
