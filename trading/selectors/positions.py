"""Positions follow from the trades that stand, so a cancellation corrects them by itself."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet, Sum
from django.utils import timezone

from core.models import User
from core.venues import Market
from trading.choices import Account
from trading.models import Trade
from trading.selectors.orders import READERS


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
    volumes: defaultdict[tuple[str, int, str, str], Counter[str]] = defaultdict(Counter)
    values: defaultdict[tuple[str, int, str, str], Decimal] = defaultdict(Decimal)
    for party, side, sign in (("buyer", "buy", 1), ("seller", "sell", -1)):
        own = standing.filter(**{party: company_id}) if company_id else standing
        keys = own.values_list("instrument__code", party, f"{party}__name", f"{side}_account")
        for code, company, name, account, volume, value in keys.annotate(
            Sum("volume"), Sum("value")
        ):
            volumes[code, company, name, account][side] = volume
            values[code, company, name, account] += sign * value
    return [
        Position(*key[:3], Account(key[3]), sides["buy"], sides["sell"], values[key])
        for key, sides in sorted(volumes.items())
    ]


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
