"""Positions follow from the trades that stand, so a cancellation corrects them by itself."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import BigIntegerField, DateTimeField, QuerySet, Sum
from django.utils import timezone

from core.compiled import Compiled, among
from core.models import Company, User
from instruments.models import Instrument
from trading.choices import Account
from trading.models import PositionTotal, Trade
from trading.selectors.orders import READERS

_FIELDS = ("instrument__code", "company", "company__name", "account", "bought", "sold", "net_value")


def _open_totals(now: Any) -> QuerySet[PositionTotal, Any]:
    totals = PositionTotal.objects.filter(instrument__delivery_end__gt=now)
    return totals.exclude(bought=0, sold=0).values_list("instrument__market", *_FIELDS)


_OWN = Compiled(
    lambda company, now: _open_totals(now).filter(company=company),
    company=BigIntegerField(),
    now=DateTimeField(),
)
_CODES = Compiled(
    lambda ids: Instrument.objects.filter(among("pk", ids)).order_by().values_list("pk", "code"),
    ids=BigIntegerField(),
)
_NAMES = Compiled(
    lambda ids: Company.objects.filter(among("pk", ids)).order_by().values_list("pk", "name"),
    ids=BigIntegerField(),
)


@dataclass(frozen=True)
class Position:
    """In contracts. A member's own account and its clients' do not net."""

    instrument: str
    company: int
    member: str
    account: Account
    bought: int
    sold: int
    net_value: Decimal

    @property
    def net(self) -> int:
        return self.bought - self.sold


def positions(trades: QuerySet[Trade]) -> list[Position]:
    """What these trades alone add up to."""
    standing = trades.filter(state=Trade.State.CONCLUDED).order_by()
    volumes: defaultdict[tuple[int, int, str], Counter[str]] = defaultdict(Counter)
    values: defaultdict[tuple[int, int, str], Decimal] = defaultdict(Decimal)
    for party, side, sign in (("buyer", "buy", 1), ("seller", "sell", -1)):
        keys = standing.values_list("instrument", party, f"{side}_account")
        for series, company, account, volume, value in keys.annotate(Sum("volume"), Sum("value")):
            volumes[series, company, account][side] = volume
            values[series, company, account] += sign * value
    if not volumes:
        return []
    # Named only now: joining the names to every trade would cost more than the sums.
    codes = dict(_CODES.rows(ids=list({series for series, _, _ in volumes})))
    names = dict(_NAMES.rows(ids=list({company for _, company, _ in volumes})))
    held = [
        Position(
            codes[series],
            company,
            names[company],
            Account(account),
            sides["buy"],
            sides["sell"],
            values[series, company, account],
        )
        for (series, company, account), sides in volumes.items()
    ]
    return _in_order(held)


def open_positions(user: User, market: str = "") -> list[Position]:
    """In series whose delivery has not ended. Allowances are delivered at once, and have none."""
    now = timezone.now()
    if user.role in READERS:
        rows = list(_open_totals(now))
    else:
        rows = _OWN.rows(company=user.company_id, now=now)
    return _named([row[1:] for row in rows if market in ("", row[0])])


def stored_positions(market: str) -> list[Position]:
    """What the matcher has summed, which must equal `positions` of the market's trades."""
    totals = PositionTotal.objects.filter(instrument__market=market).exclude(bought=0, sold=0)
    return _named(totals.values_list(*_FIELDS))


def open_interest(series: Collection[Instrument], day: date) -> Counter[int]:
    """The long positions at the end of a day, which equal the short ones, by instrument id."""
    nets: Counter[tuple[int, int, str]] = Counter()
    totals = PositionTotal.objects.filter(instrument__in=series)
    for total in totals:
        nets[total.instrument_id, total.company_id, total.account] += total.bought - total.sold
    ids = {each.code: each.pk for each in series}
    for later in positions(Trade.objects.filter(instrument__in=series, day__gt=day)):
        nets[ids[later.instrument], later.company, later.account] -= later.net
    interest: Counter[int] = Counter()
    for (pk, _company, _account), net in nets.items():
        interest[pk] += max(net, 0)
    return interest


def _named(rows: Iterable[Sequence[Any]]) -> list[Position]:
    return _in_order(
        Position(code, company, name, Account(account), *sums)
        for code, company, name, account, *sums in rows
    )


def _in_order(held: Iterable[Position]) -> list[Position]:
    return sorted(held, key=lambda each: (each.instrument, each.company, each.account))
