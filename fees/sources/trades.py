"""Item 2: each side of each trade pays for its quantity."""

from collections.abc import Iterator
from datetime import date

from django.db import connection
from django.db.models import Max, Q
from django.utils import timezone

from core.calendar import at_warsaw
from core.models import Company
from core.venues import Market
from fees.choices import Fee, Unit
from fees.models import Charge, TradeCursor
from fees.models.fields import trimmed
from fees.rules import ITEMS, MARKET_MAKER_DISCOUNT
from fees.tariff import Tariff, new_charge
from instruments.models import Instrument
from trading.choices import Side
from trading.models import Trade

# In SQL, because a busy month has hundreds of thousands of rows that Python has no need to see.
_CHARGE_TRADES = """
    INSERT INTO fees_charge (
        source_key, company_id, day, venue, market, fee, item, subject, trade_id, side,
        quantity, unit, unit_price, net, terms, created_at
    )
    SELECT
        'trade:' || trade.id || ':' || party.side, party.company_id, trade.day, %(venue)s,
        trade.market, %(fee)s, %(item)s, trade.number, trade.id, party.side,
        sold.quantity, %(unit)s, tariff.price, round(sold.quantity * tariff.price, 2), '{}', %(now)s
    FROM trading_trade AS trade
    JOIN instruments_instrument AS instrument ON instrument.id = trade.instrument_id
    JOIN unnest(%(days)s::date[], %(prices)s::numeric[]) AS tariff (day, price) USING (day)
    CROSS JOIN LATERAL (SELECT trade.volume::bigint * instrument.contract_size) AS sold (quantity)
    CROSS JOIN LATERAL (
        VALUES ('buy', trade.buyer_id), ('sell', trade.seller_id)
    ) AS party (side, company_id)
    WHERE trade.market = %(market)s AND trade.serial > %(after)s AND trade.serial <= %(last)s
        AND trade.state = 'concluded'
    ORDER BY trade.serial, party.side
"""


def charge_new_trades(tariff: Tariff, market: Market) -> int:
    """Store the charges of the trades past the market's cursor. The caller holds the ledger."""
    cursor, _created = TradeCursor.objects.get_or_create(market=market)
    new = Trade.objects.filter(market=market, serial__gt=cursor.serial)
    last_by_day = dict(new.order_by().values_list("day").annotate(Max("serial")))
    if not last_by_day:
        return 0
    values = {
        "fee": Fee.TRADE.value,
        "item": ITEMS[Fee.TRADE, market],
        "venue": market.venue.value,
        "market": market.value,
        "unit": (Unit.ALLOWANCE if market == Market.EUA else Unit.MWH).value,
        "days": list(last_by_day),
        "prices": [tariff.price(Fee.TRADE, market, day) for day in last_by_day],
        "after": cursor.serial,
        "last": (last := max(last_by_day.values())),
        "now": timezone.now(),
    }
    cursor.serial = last
    cursor.save()
    with connection.cursor() as database:
        database.execute(_CHARGE_TRADES, values)
        return int(database.rowcount)


def market_maker_discounts(company: Company, instrument: Instrument, day: date) -> Iterator[Charge]:
    """What a market maker that kept its agreement on a day gets back, trade by trade."""
    percent = MARKET_MAKER_DISCOUNT.at(instrument.venue, at_warsaw(day))
    quoted = Q(side=Side.BUY, trade__buy_order__market_maker=True) | Q(
        side=Side.SELL, trade__sell_order__market_maker=True
    )
    trades = Trade.objects.standing().filter(instrument=instrument, day=day)
    fees = Charge.objects.standing().filter(quoted, fee=Fee.TRADE, company=company)
    for fee in fees.filter(trade__in=trades, net__gt=0).order_by("id") if percent else ():
        yield new_charge(
            source_key=f"trade:{fee.trade_id}:{fee.side}:discount",
            fee=Fee.DISCOUNT,
            unit_price=round(-fee.unit_price * percent / 100, 8),
            terms={"rate": str(trimmed(fee.unit_price)), "discount": str(percent)},
            corrects_id=fee.corrects_id or fee.invoice_id,
            **fee.fact(),
        )
