"""The matching service's baseline: each order in SQL, in a transaction of its own.

It stores orders, trades and results in the product's tables. It checks no rule, and writes no
order events, feed or depth.
"""

import json
from typing import Any

from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper

INDEX = """
    CREATE INDEX plain_book ON trading_order (instrument_id, side, price, id)
    WHERE state = 'resting'
"""
_NEXT = """
    SELECT id, kind, payload, instrument_id, user_id FROM trading_command
    WHERE market = %s AND state = 'waiting' ORDER BY received_at, is_scheduled DESC, id LIMIT 1
"""
_LOCK = """
    UPDATE trading_marketstate SET sequence = sequence + 1 WHERE market = %s RETURNING sequence
"""
_BEST = """
    SELECT id, company_id, price, open_volume FROM trading_order
    WHERE instrument_id = %(instrument)s AND state = 'resting' AND {} LIMIT 1 FOR UPDATE
"""
_BEST_FOR = {
    "buy": _BEST.format("side = 'sell' AND price <= %(price)s / 100.0 ORDER BY price, id"),
    "sell": _BEST.format("side = 'buy' AND price >= %(price)s / 100.0 ORDER BY price DESC, id"),
}
_FILL = """
    UPDATE trading_order SET open_volume = open_volume - %(filled)s,
        filled_volume = filled_volume + %(filled)s, updated_at = now(),
        state = CASE WHEN open_volume = %(filled)s THEN 'filled' ELSE state END
    WHERE id = %(resting)s
"""
_TRADE = """
    INSERT INTO trading_trade (
        market, serial, number, command_id, instrument_id, day, concluded_at, price, volume, value,
        phase, aggressor, buy_order_id, sell_order_id, buyer_id, seller_id, buy_account,
        sell_account, state, excluded_from_settlement
    ) VALUES (
        %(market)s, %(serial)s, %(serial)s, %(id)s, %(instrument)s, current_date, now(), %(at)s,
        %(filled)s, %(at)s * %(filled)s, 'continuous', %(side)s, %(buy)s, %(sell)s, %(buyer)s,
        %(seller)s, 'own', 'own', 'concluded', false
    )
"""
_ORDER = """
    INSERT INTO trading_order (
        id, market, instrument_id, company_id, placed_by_id, on_behalf, entered_at, side, price,
        volume, validity, trigger, account, client_code, decision_code, execution_code, algorithm,
        market_maker, hedging, reference, state, reason, open_volume, filled_volume, stop_met,
        priority, updated_at
    ) VALUES (
        %(id)s, %(market)s, %(instrument)s, %(member)s, %(user)s, false, now(), %(side)s,
        %(price)s / 100.0, %(volume)s, 'day', '', 'own', '', '', '', '', false, false, '',
        %(state)s, '', %(left)s, %(volume)s - %(left)s, false, %(id)s, now()
    )
"""
_CANCEL = "UPDATE trading_order SET state = 'cancelled', updated_at = now() WHERE id = %s"
_DONE = """
    UPDATE trading_command SET state = 'applied', sequence = %s, effective_at = now() WHERE id = %s
"""


class PlainMatcher:
    def __init__(self, market: str) -> None:
        self.market, self.serial = market, 0

    def drain(self) -> None:
        with connection.cursor() as cursor:
            while self._apply_next(cursor):
                pass

    @transaction.atomic
    def _apply_next(self, cursor: CursorWrapper) -> bool:
        cursor.execute(_LOCK, [self.market])
        [sequence] = cursor.fetchone()
        cursor.execute(_NEXT, [self.market])
        if (entry := cursor.fetchone()) is None:
            return False
        pk, kind, payload, instrument, user = entry
        asked = json.loads(payload)
        if kind == "cancel":
            cursor.execute(_CANCEL, [asked["order"]])
        else:
            given = {"id": pk, "market": self.market, "instrument": instrument, "user": user}
            self._enter(cursor, asked | given)
        cursor.execute(_DONE, [sequence, pk])
        return True

    def _enter(self, cursor: CursorWrapper, order: dict[str, Any]) -> None:
        left = order["volume"]
        while left:
            cursor.execute(_BEST_FOR[order["side"]], order)
            if (best := cursor.fetchone()) is None:
                break
            resting, other, price, open_volume = best
            filled = min(left, open_volume)
            left -= filled
            self.serial += 1
            sides = [(order["id"], order["member"]), (resting, other)]
            (buy, buyer), (sell, seller) = sides if order["side"] == "buy" else reversed(sides)
            trade = {"serial": self.serial, "at": price, "filled": filled, "resting": resting}
            trade |= {"buy": buy, "buyer": buyer, "sell": sell, "seller": seller}
            cursor.execute(_FILL, trade)
            cursor.execute(_TRADE, order | trade)
        cursor.execute(_ORDER, order | {"left": left, "state": "resting" if left else "filled"})
