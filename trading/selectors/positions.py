"""Positions follow from the trades that stand, so a cancellation corrects them by itself."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import BigIntegerField, QuerySet, Sum
from django.utils import timezone

from core.compiled import Compiled, among
from core.models import Company, User
from core.venues import Market
from instruments.models import Instrument
from trading.choices import Account
from trading.models import Trade
from trading.selectors.orders import READERS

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


def positions(trades: QuerySet[Trade], company_id: int | None = None) -> list[Position]:
    standing = trades.filter(state=Trade.State.CONCLUDED).order_by()
    volumes: defaultdict[tuple[int, int, str], Counter[str]] = defaultdict(Counter)
    values: defaultdict[tuple[int, int, str], Decimal] = defaultdict(Decimal)
    for party, side, sign in (("buyer", "buy", 1), ("seller", "sell", -1)):
        own = standing.filter(**{party: company_id}) if company_id else standing
        keys = own.values_list("instrument", party, f"{side}_account")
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
    return sorted(held, key=lambda each: (each.instrument, each.company, each.account))


def open_positions(user: User, market: str = "") -> list[Position]:
    """In series whose delivery has not ended. Allowances are delivered at once, and have none."""
    trades = Trade.objects.exclude(market=Market.EUA)
    trades = trades.exclude(instrument__delivery_end__lte=timezone.now())
    if market:
        trades = trades.filter(market=market)
    if user.role in READERS:
        return positions(trades)
    return positions(trades, user.company_id) if user.company_id else []


def open_interest(held: Iterable[Position]) -> Counter[str]:
    """The long positions in each series, which equal the short ones."""
    interest: Counter[str] = Counter()
    for position in held:
        interest[position.instrument] += max(position.net, 0)
    return interest
