"""A member's trades. Nothing here names the other side."""

from collections.abc import Iterable
from decimal import Decimal

from django.db.models import IntegerField, QuerySet, Value
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.text import phrase, show
from core.ui.cells import Column
from core.ui.portal import PortalPages
from core.ui.sections import Section, itself, table
from trading.filters import TradeFilter
from trading.models import Trade
from trading.selectors import orders as selectors

TRADE_FACTS: list[Column] = [
    "state",
    "instrument",
    "day",
    "concluded_at",
    "price",
    "volume",
    (_("Quantity"), lambda trade: f"{show(Decimal(trade.quantity))} {trade.instrument.unit}"),
    "value",
    "phase",
    "cancelled_at",
    "excluded_from_settlement",
]
OWN_SIDE: Column = (_("Your side"), lambda trade: trade.sides_of(trade.reader_company_id))


class TradePages(PortalPages):
    name = "trade"
    title = _("Trades")
    empty = _("Your company has made no trade yet. Orders are entered on the trading screen.")
    roles = {Role.MEMBER}
    columns = [
        "number", "concluded_at", (_("Instrument"), "instrument__code"), OWN_SIDE, "price",
        "volume", "value", "state",
    ]  # fmt: skip
    facts = [OWN_SIDE, *TRADE_FACTS]
    search_fields = ["number"]
    filterset_class = TradeFilter

    def visible(self, user: User) -> QuerySet[Trade]:
        reader = Value(user.company_id, IntegerField())
        return selectors.trades(user).annotate(reader_company_id=reader)

    def heading(self, record: Trade, user: User) -> str:
        return str(phrase(_("Trade %(number)s"), number=record.number))

    def sections(self, record: Trade, user: User) -> Iterable[Section]:
        own = selectors.orders(user).filter(pk__in=[record.buy_order_id, record.sell_order_id])
        columns: list[Column] = [(_("Order"), itself), "side", "account", "reference", "state"]
        yield table(_("Your order"), own, columns, user)
