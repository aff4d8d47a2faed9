"""Warnings and fines (RIF 2015 §55, RIF 2021 section VIII, OTF §98)."""

from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core.actors import Actor, require
from core.errors import Refusal
from core.models import Resolution
from core.money import GROSZ, round_to_grosz
from core.resolution_kinds import ResolutionKind
from core.services import resolutions
from core.text import phrase
from core.workflow import advance
from membership.models import Measure, Membership
from membership.rules.standing import DISCIPLINE, FINE_APPEAL_DAYS, HIGHEST_FINE
from membership.services import cases


@transaction.atomic
def propose_warning(membership: Membership, *, reasons: str, actor: Actor) -> Measure:
    """Draft a warning for the Board. The rules give no appeal against it."""
    require(actor, *cases.DRAFTERS)
    warning = cases.open_case(Measure, membership, kind=Measure.Kind.WARNING)
    resolutions.draft(
        WARNING,
        actor=actor,
        title=f"ostrzeżenia dla spółki {warning.company}",
        legal_basis=DISCIPLINE.cite(warning.venue, "2a"),
        provisions=[f"Spółce {warning.company} udziela się ostrzeżenia."],
        reasons=reasons,
        **cases.addressed(warning),
    )
    return warning


@transaction.atomic
def propose_fine(membership: Membership, *, amount: Decimal, reasons: str, actor: Actor) -> Measure:
    """Draft a fine for the Board. It is payable once no appeal stays it, or still can."""
    require(actor, *cases.DRAFTERS)
    venue = membership.venue
    highest = HIGHEST_FINE.at(venue)
    if not GROSZ <= amount <= highest or amount != round_to_grosz(amount):
        raise Refusal(
            "fine_amount",
            phrase(_("A fine is more than nothing, and %(highest)s PLN at most."), highest=highest),
            rule=HIGHEST_FINE.basis(venue),
            field="amount",
        )
    amount = round_to_grosz(amount)
    fine = cases.open_case(Measure, membership, kind=Measure.Kind.FINE, amount=amount)
    resolutions.draft(
        FINE,
        actor=actor,
        title=f"nałożenia kary pieniężnej na spółkę {fine.company}",
        legal_basis=HIGHEST_FINE.basis(venue),
        provisions=[
            f"Na spółkę {fine.company} nakłada się regulaminową karę pieniężną w kwocie "
            f"{cases.in_polish(amount)} zł.",
            "Kara jest płatna na podstawie noty obciążeniowej, którą wystawia się, gdy uchwała "
            "stanie się ostateczna. Odwołanie wstrzymuje jej wykonanie.",
        ],
        reasons=reasons,
        appeal_days=FINE_APPEAL_DAYS.at(venue),
        appeal_basis=FINE_APPEAL_DAYS.basis(venue),
        **cases.addressed(fine),
    )
    return fine


def _impose(resolution: Resolution, actor: Actor) -> None:
    advance(cases.adopted(resolution, Measure), "adopt", actor=actor)


def _overturn(resolution: Resolution, decision: Resolution, actor: Actor) -> None:
    advance(cases.subject_of(resolution, Measure), "overturn", actor=actor)


WARNING = ResolutionKind(
    "standing.warning",
    _("Warning to a member"),
    cases.DRAFTERS,
    _impose,
    on_discard=cases.close_unadopted,
    needs_reasons=True,
)
FINE = ResolutionKind(
    "standing.fine",
    _("Fine on a member"),
    cases.DRAFTERS,
    _impose,
    on_discard=cases.close_unadopted,
    needs_reasons=True,
    overturn=_overturn,
    appeal_stays=True,
)
