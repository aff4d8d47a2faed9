"""A market-making agreement, from the member's proposal to its end."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require, require_company
from core.errors import Conflict, Refusal
from core.models import Company, User
from core.numbering import next_number
from core.roles import Role
from core.text import phrase, verbatim
from core.venues import Market, Venue
from core.workflow import advance, lock
from instruments.models import Instrument
from membership.selectors import may_trade, membership_of
from trading.choices import Account
from trading.engine import commands
from trading.models import AgreementEvent, MakerAgreement, Order, QuotingDuty
from trading.rules import MAKER_BASIS
from trading.selectors.makers import duties_in_force, open_to_agreements
from trading.services import journal, maker_papers
from trading.services.maker_papers import Ground
from trading.services.orders import company_of
from trading.tickets import check_price
from trading.units import MAX_VOLUME

State, Kind = MakerAgreement.State, AgreementEvent.Kind
MOST_INSTRUMENTS = 100


@transaction.atomic
def propose(
    *,
    actor: User,
    instruments: Collection[Instrument],
    min_volume: int,
    max_spread: Decimal,
    required_percent: int,
    has_no_close_links: bool = False,
) -> MakerAgreement:
    """Offer to make a market in some series of one market, on these terms."""
    company = company_of(actor)
    require_company(actor, company, representative=True)
    market = _check_instruments(company, instruments)
    check_price(max_spread, "max_spread")
    _check_range("min_volume", min_volume, MAX_VOLUME)
    _check_range("required_percent", required_percent, 100)
    if market.venue == Venue.OTF and not has_no_close_links:
        message = _("On the OTF, a market maker must have no close links with the exchange.")
        raise Refusal("close_links", message, rule="OTF §45.2", field="has_no_close_links")
    agreement = MakerAgreement.objects.create(
        company=company,
        market=market,
        min_volume=min_volume,
        max_spread=max_spread,
        required_percent=required_percent,
    )
    _add_duties(agreement, instruments)
    summary = _("Proposed a market-making agreement")
    declared: dict[str, Any] = {"has_no_close_links": has_no_close_links}
    audit.record("makeragreement.propose", summary, actor=actor, about=agreement, **declared)
    title = phrase(_("%(company)s offers to be a market maker"), company=company)
    maker_papers.tell_role(Role.BOARD, agreement, "proposed", title)
    return agreement


@transaction.atomic
def conclude(
    agreement: MakerAgreement, *, actor: User, has_discount: bool = True
) -> MakerAgreement:
    """Accept the proposal. Quoting starts only once the clearing house confirms the accounts."""
    require(actor, Role.BOARD)
    agreement = _lock(agreement, "conclude")
    _check_admitted(agreement.company, Market(agreement.market))
    agreement.number = "AR/" + next_number("maker_agreement")
    agreement.concluded_at, agreement.has_discount = timezone.now(), has_discount
    agreement.document = maker_papers.issue_agreement(agreement, actor)
    advance(agreement, "conclude", actor=actor)
    maker_papers.announce(agreement, Kind.CONCLUDED, actor)
    title = phrase(_("Confirm the market maker's accounts: %(agreement)s"), agreement=agreement)
    maker_papers.tell_role(Role.CLEARING, agreement, "accounts_wanted", title)
    return agreement


@transaction.atomic
def decline(agreement: MakerAgreement, *, actor: User, reason: str) -> MakerAgreement:
    """The Board turns a proposal down, or the member takes it back."""
    _require_party(agreement, actor)
    agreement = _lock(agreement, "decline")
    advance(agreement, "decline", actor=actor, reason=reason)
    title = phrase(_("No market-making agreement is concluded: %(agreement)s"), agreement=agreement)
    maker_papers.tell_member(agreement, "declined", title, verbatim(reason))
    return agreement


@transaction.atomic
def confirm_accounts(agreement: MakerAgreement, *, actor: Actor, accounts: str) -> MakerAgreement:
    """The clearing house has opened the market maker's accounts, so the duty starts (SZO §15)."""
    require(actor, Role.CLEARING)
    agreement = _lock(agreement, "start")
    if not accounts.strip():
        raise Refusal("accounts_required", _("Name the accounts."), field="accounts")
    agreement.clearing_accounts = accounts
    advance(agreement, "start", actor=actor)
    return _take_effect(agreement, Kind.STARTED, actor)


@transaction.atomic
def extend(
    agreement: MakerAgreement, *, actor: User, instruments: Collection[Instrument]
) -> MakerAgreement:
    """Add series on the same terms, as the earlier ones expire. The duty in them starts now."""
    require(actor, Role.BOARD)
    agreement = _lock(agreement)
    if agreement.state not in MakerAgreement.BINDING:
        raise Conflict("wrong_state", _("Only a concluded agreement can be extended."))
    _check_instruments(agreement.company, instruments, Market(agreement.market))
    _add_duties(agreement, instruments)
    codes = sorted({each.code for each in instruments})
    summary = _("Added instruments to the agreement")
    audit.record("makeragreement.extend", summary, actor=actor, about=agreement, codes=codes)
    maker_papers.resolve(agreement, Kind.EXTENDED, actor, codes=codes)
    return _take_effect(agreement, Kind.EXTENDED, actor)


@transaction.atomic
def suspend(agreement: MakerAgreement, *, actor: User, reason: str) -> MakerAgreement:
    """Stop the duty and the discount for a time. The market maker's quotes are removed."""
    require(actor, Role.BOARD)
    agreement = _lock(agreement, "suspend")
    advance(agreement, "suspend", actor=actor, reason=reason)
    maker_papers.resolve(agreement, Kind.SUSPENDED, actor, reason)
    return _take_effect(agreement, Kind.SUSPENDED, actor, reason)


@transaction.atomic
def resume(agreement: MakerAgreement, *, actor: User, reason: str) -> MakerAgreement:
    """End a suspension."""
    require(actor, Role.BOARD)
    agreement = _lock(agreement, "resume")
    advance(agreement, "resume", actor=actor, reason=reason)
    maker_papers.resolve(agreement, Kind.RESUMED, actor, reason)
    return _take_effect(agreement, Kind.RESUMED, actor, reason)


@transaction.atomic
def terminate(
    agreement: MakerAgreement, *, actor: User, ground: str, reason: str
) -> MakerAgreement:
    """The Board ends the agreement, on one of the rulebooks' grounds (RIF 2015 §43.5)."""
    require(actor, Role.BOARD)
    agreement = _lock(agreement, "terminate")
    advance(agreement, "terminate", actor=actor, reason=reason, ground=ground)
    maker_papers.resolve(agreement, Kind.TERMINATED, actor, reason, ground=Ground(ground))
    return _take_effect(agreement, Kind.TERMINATED, actor, reason)


@transaction.atomic
def give_notice(agreement: MakerAgreement, *, actor: Actor, reason: str) -> MakerAgreement:
    """The member ends the agreement, at once."""
    require_company(actor, agreement.company, representative=True)
    agreement = _lock(agreement, "terminate")
    advance(agreement, "terminate", actor=actor, reason=reason)
    return _take_effect(agreement, Kind.TERMINATED, actor, reason)


def end_with_membership(agreement: MakerAgreement, *, actor: Actor) -> None:
    """Only a member can be a market maker (SZO §14)."""
    if membership_of(agreement.company_id, agreement.venue) is None:
        give_notice(agreement, actor=actor, reason="Członkostwo ustało.")


def _lock(agreement: MakerAgreement, transition: str = "") -> MakerAgreement:
    # A member's agreements change in turn, since the engine is told of all of them together.
    lock(agreement.company)
    return lock(agreement, transition)


def _require_party(agreement: MakerAgreement, actor: User) -> None:
    if actor.role == Role.MEMBER:
        require_company(actor, agreement.company, representative=True)
    else:
        require(actor, Role.BOARD)


def _check_range(field: str, value: int, most: int) -> None:
    if not 1 <= value <= most:
        message = phrase(_("Give a whole number from 1 to %(most)s."), most=most)
        raise Refusal(f"invalid_{field}", message, field=field)


def _check_admitted(company: Company, market: Market) -> None:
    if not may_trade(company, market, account=Account.OWN):
        message = _("A market maker must be free to trade on its own account on: %(market)s.")
        text = phrase(message, market=market)
        raise Refusal("not_admitted", text, rule=MAKER_BASIS[market.venue], field="instruments")


def _check_instruments(
    company: Company, instruments: Collection[Instrument], within: Market | None = None
) -> Market:
    markets = {each.market for each in instruments} | ({within} if within else set())
    if len(markets) != 1 or not 1 <= len(instruments) <= MOST_INSTRUMENTS:
        message = phrase(
            _("Choose from 1 to %(most)s series of one market."), most=MOST_INSTRUMENTS
        )
        raise Refusal("one_market", message, field="instruments")
    market, ids = Market(markets.pop()), {each.pk for each in instruments}
    _check_admitted(lock(company), market)
    if open_to_agreements().filter(pk__in=ids).count() < len(ids):
        raise Refusal("not_listed", _("One of these series is not listed."), field="instruments")
    taken = QuotingDuty.objects.filter(
        agreement__company=company,
        agreement__state__in=[State.PROPOSED, *MakerAgreement.BINDING],
        instrument__in=ids,
    )
    if codes := list(taken.values_list("instrument__code", flat=True)):
        message = phrase(_("An agreement or a proposal already covers: %(codes)s."), codes=codes)
        raise Conflict("already_covered", message, field="instruments")
    return market


def _add_duties(agreement: MakerAgreement, instruments: Collection[Instrument]) -> None:
    in_order = sorted(set(instruments), key=lambda each: each.code)
    QuotingDuty.objects.bulk_create(
        QuotingDuty(agreement=agreement, instrument=each) for each in in_order
    )


def _take_effect(
    agreement: MakerAgreement, kind: AgreementEvent.Kind, actor: Actor, reason: str = ""
) -> MakerAgreement:
    company, market = agreement.company, agreement.market
    quoted = duties_in_force(company).filter(agreement__market=market)
    codes = tuple(quoted.values_list("instrument__code", flat=True))
    command = commands.SetQuoting(company.pk, codes)
    journal.submit(market, command, actor=actor, company_id=company.pk)
    quotes = Order.objects.filter(company=company, market=market, market_maker=True).live()
    if ids := tuple(quotes.exclude(instrument__code__in=codes).values_list("id", flat=True)):
        removal = commands.Remove(company.pk, orders=ids)
        journal.submit(market, removal, actor=actor, company_id=company.pk)
    maker_papers.announce(agreement, kind, actor, reason)
    return agreement
