"""The Board's decisions on an auction (OTF §83.4, §84.2, §85)."""

from datetime import datetime, time

from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.actors import require
from core.calendar import WARSAW, at_warsaw
from core.errors import Conflict, Refusal, require_reason
from core.models import User
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import resolutions
from core.templatetags.values import polish_date
from core.text import phrase
from core.venues import Venue
from core.workflow import advance, lock
from trading.engine import commands
from trading.models import Auction
from trading.selectors.auctions import bidding_time, first_free_start, same_day
from trading.services import auction_notices, journal
from trading.services.auction_requests import session_for


def _kind(code: str, label: StrOrPromise) -> ResolutionKind:
    """Never drafted: the service that adopts one also carries it out."""
    return ResolutionKind(code, label, frozenset(), lambda resolution, actor: None)


ACCEPTANCE = _kind("auction.accept", _("Opening of an auction"))
REFUSAL = _kind("auction.refuse", _("Refusal of an auction"))
CALLING_OFF = _kind("auction.call_off", _("Calling off an auction"))


@transaction.atomic
def accept(
    auction: Auction,
    *,
    actor: User,
    opens: time | None = None,
    closes: time | None = None,
    waive_minimum: bool = False,
) -> Auction:
    """Accept the request and announce the auction, by default at the first free time."""
    require(actor, Role.BOARD)
    # Two acceptances at once must not both take the same free time.
    list(same_day(auction).select_for_update(no_key=True).values_list("id"))
    auction = lock(auction, "accept")
    if not auction.awaits_decision:
        message = phrase(_("It had to be announced by %(moment)s."), moment=auction.announce_by)
        raise Conflict("too_late", message, rule="OTF §85.1")
    if auction.is_below_minimum and not waive_minimum:
        message = _("The volume is below the minimum of %(least)s contracts. Waive it, or refuse.")
        text = phrase(message, least=auction.minimum_volume)
        raise Refusal("below_minimum", text, rule="OTF §83.3–4", field="waive_minimum")
    start = at_warsaw(auction.day, opens) if opens is not None else first_free_start(auction)
    end = at_warsaw(auction.day, closes) if closes is not None else start + bidding_time(auction)
    _check_times(auction, start, end)
    auction.announced_at, auction.opens_at, auction.closes_at = timezone.now(), start, end
    advance(auction, "accept", actor=actor)
    provisions = [
        f"Otwiera się aukcję {_subject(auction)}.",
        f"Zlecenia przyjmuje się od godz. {_clock(start)} do godz. {_clock(end)}.",
    ]
    if auction.is_below_minimum:
        provisions.append(
            f"Zezwala się na wolumen niższy od minimalnego ({auction.minimum_volume}), ponieważ "
            "nie pogorszy on płynności."
        )
    basis = "OTF §83.4, §85" if auction.is_below_minimum else "OTF §83, §85"
    _resolve(ACCEPTANCE, auction, "otwarcia", basis, provisions, "", actor)
    auction_notices.announced(auction)
    return auction


@transaction.atomic
def refuse(auction: Auction, *, actor: User, ground: str, reason: str) -> Auction:
    """Refuse to open the auction, on one of the grounds of OTF §84.2."""
    require(actor, Role.BOARD)
    require_reason(reason, rule="OTF §84.2")
    auction = lock(auction, "refuse")
    auction.ground, auction.reason = Auction.Ground(ground), reason
    auction.ended_at = timezone.now()
    advance(auction, "refuse", actor=actor, reason=reason)
    with translation.override("pl"):
        reasons = f"{auction.get_ground_display()}. {reason}"
    provisions = [f"Odmawia się otwarcia aukcji {_subject(auction)}."]
    _resolve(REFUSAL, auction, "odmowy otwarcia", "OTF §84.2", provisions, reasons, actor)
    auction_notices.not_held(auction)
    return auction


@transaction.atomic
def call_off(auction: Auction, *, actor: User, reason: str) -> Auction:
    """Stop an announced auction before its bidding ends. The bids expire (OTF §50.3)."""
    require(actor, Role.BOARD)
    require_reason(reason, rule="OTF §50.3")
    auction = lock(auction, "call_off")
    if not auction.is_ahead:
        raise Conflict("too_late", _("Bidding in this auction has ended."), rule="OTF §87.2")
    auction.reason, auction.ended_at = reason, timezone.now()
    advance(auction, "call_off", actor=actor, reason=reason)
    journal.submit(
        auction.market, commands.EndAuction(auction.pk), actor=actor, instrument=auction.instrument
    )
    provisions = [f"Odwołuje się aukcję {_subject(auction)}.", "Złożone w niej zlecenia wygasają."]
    _resolve(CALLING_OFF, auction, "odwołania", "OTF §50.3", provisions, reason, actor)
    auction_notices.not_held(auction)
    return auction


def _check_times(auction: Auction, start: datetime, end: datetime) -> None:
    plan = session_for(auction.instrument, auction.day)
    # The bids would expire with the session, so bidding ends before it does.
    if not plan.opens_at <= start < end < plan.closes_at:
        message = _("Bidding must start at or after %(opens)s, and end later, before %(closes)s.")
        text = phrase(message, opens=plan.opens_at, closes=plan.closes_at)
        raise Refusal("outside_session", text, rule="OTF §56", field="opens")
    if auction.proposed_start and start < auction.proposed_start:
        message = _("The clearing house asked for %(moment)s, and bidding cannot start earlier.")
        text = phrase(message, moment=auction.proposed_start)
        raise Refusal("before_proposed", text, rule="OTF §84.3", field="opens")
    for other in same_day(auction).exclude(opens_at=None):
        opens, closes = other.window
        if closes > start if other.pk < auction.pk else opens < end:
            message = _(
                "Auctions run in the order requested, and auction %(number)s runs from %(opens)s "
                "to %(closes)s."
            )
            text = phrase(message, number=other.number, opens=opens, closes=closes)
            raise Refusal("out_of_order", text, rule="OTF §85.2", field="opens")


def _subject(auction: Auction) -> str:
    kind = "sprzedaży" if auction.side == "sell" else "kupna"
    return (
        f"{kind} instrumentu {auction.instrument} w dniu {polish_date(auction.day)} "
        f"(liczba kontraktów: {auction.volume})"
    )


def _clock(moment: datetime) -> str:
    return f"{moment.astimezone(WARSAW):%H:%M}"


def _resolve(
    kind: ResolutionKind,
    auction: Auction,
    matter: str,
    basis: str,
    provisions: list[str],
    reasons: str,
    actor: User,
) -> None:
    """Not public, since it is addressed to the offeror."""
    resolutions.decide(
        kind,
        actor=actor,
        title=f"{matter} aukcji nr {auction.number}",
        legal_basis=basis,
        provisions=provisions,
        reasons=reasons,
        about=auction,
        company=auction.company,
        venue=Venue.OTF,
    )
