"""What the offeror does: the request, a change of its limit, and the withdrawal (OTF §83–88)."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers.selectors import trading_authority
from core import audit
from core.actors import require, require_company
from core.calendar import at_warsaw, business_days, end_of_day, has_passed, today
from core.errors import Conflict, Forbidden, Refusal, require_reason
from core.models import Company, User
from core.numbering import next_number
from core.roles import Role
from core.text import phrase
from core.venues import Venue
from core.workflow import advance, lock
from instruments.models import Instrument
from membership.selectors import may_trade, membership_of
from trading import rules
from trading.choices import Account
from trading.models import Auction
from trading.selectors.sessions import Plan, plan_for
from trading.services import auction_notices
from trading.tickets import Ticket, check_price

REQUESTERS = (Role.MEMBER, Role.CLEARING)
FURTHEST_AHEAD = timedelta(days=366)


@transaction.atomic
def request_auction(
    *,
    actor: User,
    instrument: Instrument,
    side: str,
    volume: int,
    price: Decimal,
    day: date,
    account: str = Account.OWN,
    client_code: str = "",
    company: Company | None = None,
    start: time | None = None,
) -> Auction:
    """Ask for an auction (OTF §83–84). Only the clearing house gives a `member` and a `start`."""
    require(actor, *REQUESTERS)
    Ticket(
        instrument=instrument, side=side, price=price, volume=volume, account=account,
        client_code=client_code,
    ).check()  # fmt: skip
    plan, now = session_for(instrument, day), timezone.now()
    by_clearing_house = actor.role == Role.CLEARING
    if by_clearing_house:
        company, deadlines = _member_named(company), _clearing_deadlines(plan, start, now)
    else:
        if company or start:
            raise Forbidden("clearing_house_only", _("Only the clearing house gives these."))
        company, deadlines = _own_company(actor, instrument, account), _member_deadlines(day, now)
    auction = Auction.objects.create(
        # The counter stays locked, so ids too follow the order of the requests (OTF §85.2).
        number=next_number("auction"),
        market=instrument.market,
        instrument=instrument,
        side=side,
        volume=volume,
        day=day,
        company=company,
        limit_price=price,
        requested_limit=price,
        account=account,
        client_code=client_code,
        by_clearing_house=by_clearing_house,
        requested_by=actor,
        requested_at=now,
        minimum_volume=rules.AUCTION_MINIMUM_VOLUME.at(instrument.market, now),
        **deadlines,
    )
    audit.record("auction.request", _("Requested an auction"), actor=actor, about=auction)
    auction_notices.requested(auction)
    return auction


@transaction.atomic
def change_limit(auction: Auction, *, actor: User, price: Decimal) -> Auction:
    """Change the offeror's limit, until bidding ends (OTF §88.1)."""
    _require_offeror(auction, actor)
    check_price(price)
    auction = lock(auction)
    if not auction.is_ahead:
        message = _("The limit can be changed only until bidding ends.")
        raise Conflict("too_late", message, rule="OTF §88.1")
    most = rules.AUCTION_LIMIT_CHANGE.at(Venue.OTF, auction.requested_at)
    asked = auction.requested_limit
    if auction.announced_at and most is not None and abs(price - asked) * 100 > asked * most:
        message = _("The limit may differ from the %(asked)s PLN first asked by %(most)s per cent.")
        text = phrase(message, asked=asked, most=most)
        raise Refusal("limit_change", text, rule="OTF §88.1", field="price")
    before, auction.limit_price = auction.limit_price, price
    auction.save(update_fields=["limit_price"])
    summary = phrase(_("Changed the limit from %(old)s to %(new)s PLN"), old=before, new=price)
    audit.record("auction.change_limit", summary, actor=actor, about=auction)
    return auction


@transaction.atomic
def withdraw(auction: Auction, *, actor: User, reason: str) -> Auction:
    """Withdraw the request, giving the reasons (OTF §88.1)."""
    _require_offeror(auction, actor)
    require_reason(reason, rule="OTF §88.1")
    auction = lock(auction, "withdraw")
    if has_passed(auction.withdraw_by):
        message = _("The request could be withdrawn until %(moment)s.")
        raise Conflict("too_late", phrase(message, moment=auction.withdraw_by), rule="OTF §88.1")
    auction.reason, auction.ended_at = reason, timezone.now()
    advance(auction, "withdraw", actor=actor, reason=reason)
    auction_notices.withdrawn(auction)
    return auction


def session_for(instrument: Instrument, day: date) -> Plan:
    """The session in which an auction of this series would be held, or a refusal."""
    if instrument.venue != Venue.OTF:
        message = _("Auctions are held only on the OTF.")
        raise Refusal("not_on_otf", message, rule="OTF §50.2", field="instrument")
    if not today() <= day <= today() + FURTHEST_AHEAD:
        raise Refusal("invalid_day", _("Name a day within the coming year."), field="day")
    if not instrument.is_quoted_on(day):
        message = _("The series is not quoted on that day.")
        raise Refusal("not_quoted", message, rule="OTF §84.2", field="day")
    if (plan := plan_for(instrument.market, day)) is None:
        raise Refusal("no_session", _("That day has no session."), rule="OTF §56", field="day")
    return plan


def is_offeror(auction: Auction, user: User) -> bool:
    if auction.by_clearing_house:
        return user.role == Role.CLEARING
    return user.company_id == auction.company_id


def _require_offeror(auction: Auction, actor: User) -> None:
    if auction.by_clearing_house:
        require(actor, Role.CLEARING)
    else:
        require_company(actor, auction.company)
        _require_authority(actor, auction.account)


def _require_authority(actor: User, account: str) -> None:
    if not actor.is_representative:
        trading_authority(actor, Venue.OTF, account=account)


def _own_company(actor: User, instrument: Instrument, account: str) -> Company:
    _require_authority(actor, account)
    assert actor.company is not None
    if not may_trade(actor.company, instrument.market, instrument=instrument, account=account):
        message = _("The member may not trade this instrument on this account now.")
        raise Forbidden("not_admitted", message, rule="OTF §63.2")
    return actor.company


def _member_named(company: Company | None) -> Company:
    """It may well be suspended: that is when the clearing house needs an auction."""
    if company is None or membership_of(company, Venue.OTF) is None:
        message = _("Name a member of the OTF.")
        raise Refusal("not_a_member", message, rule="OTF §84.3", field="company")
    return company


def _member_deadlines(day: date, now: datetime) -> dict[str, datetime]:
    calendar = business_days()
    request_day, announcement_day, withdrawal_day = (
        calendar.shift(day, -parameter.at(Venue.OTF, now))
        for parameter in (
            rules.AUCTION_REQUEST_DAYS,
            rules.AUCTION_ANNOUNCEMENT_DAYS,
            rules.AUCTION_WITHDRAWAL_DAYS,
        )
    )
    deadline = at_warsaw(request_day, rules.AUCTION_REQUEST_TIME.at(Venue.OTF, now))
    _require_in_time(deadline, now, "OTF §84.1", "day")
    return {"announce_by": end_of_day(announcement_day), "withdraw_by": end_of_day(withdrawal_day)}


def _clearing_deadlines(plan: Plan, start: time | None, now: datetime) -> dict[str, datetime]:
    """It may be announced, and withdrawn, on its own day (OTF §85.3)."""
    if start is None or not plan.opens_at <= at_warsaw(plan.day, start) < plan.closes_at:
        message = _("Name the time when bidding starts, within that day's session.")
        raise Refusal("outside_session", message, rule="OTF §84.3", field="start")
    moment = at_warsaw(plan.day, start)
    notice = timedelta(minutes=rules.AUCTION_CLEARING_MINUTES.at(Venue.OTF, now))
    _require_in_time(moment - notice, now, "OTF §84.3", "start")
    last = moment - timedelta(microseconds=1)
    return {"proposed_start": moment, "announce_by": last, "withdraw_by": last}


def _require_in_time(deadline: datetime, now: datetime, rule: str, field: str) -> None:
    if has_passed(deadline, at=now):
        message = phrase(_("That auction had to be requested by %(moment)s."), moment=deadline)
        raise Refusal("too_late", message, rule=rule, field=field)
