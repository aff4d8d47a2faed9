"""The part of the broker's screen that shows the member's own orders, trades and positions.

One order changes one row of sixty, so a row is rendered once for each state that it takes.
"""

from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from django.contrib.auth.models import AnonymousUser
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.ui.sections import table
from trading.choices import OrderState, Side
from trading.models import Trade
from trading.selectors import screens
from trading.selectors.positions import Position, open_positions
from trading.views.positions import NO_POSITIONS, POSITION_COLUMNS

ROWS_KEPT = 8192


def own_part(market: str, user: User) -> SafeString:
    language, company = translation.get_language(), user.company_id
    context = {
        "orders": _joined([_order(*row, language) for row in screens.own_orders(user, market)]),
        "trades": _joined(
            [
                _trade(*row, buyer == company, seller == company, language)
                for *row, buyer, seller in screens.own_trades(user, market)
            ]
        ),
        "positions": _positions(tuple(open_positions(user, market)), language),
    }
    return render_to_string("trading/screen/own.html", context)


def _joined(rows: list[SafeString]) -> SafeString:
    return SafeString("".join(rows))


@lru_cache(ROWS_KEPT)
def _order(
    pk: int,
    code: str,
    side: str,
    price: Decimal | None,
    volume: int,
    state: str,
    on_behalf: bool,
    language: str | None,
) -> SafeString:
    context = {"pk": pk, "code": code, "price": price, "volume": volume, "on_behalf": on_behalf}
    context |= {"side": Side(side), "state": OrderState(state)}
    return render_to_string("trading/screen/own_order.html", context)


@lru_cache(ROWS_KEPT)
def _trade(
    pk: int,
    code: str,
    at: datetime,
    price: Decimal,
    volume: int,
    state: str,
    has_bought: bool,
    has_sold: bool,
    language: str | None,
) -> SafeString:
    sides = [side for side, is_own in ((Side.BUY, has_bought), (Side.SELL, has_sold)) if is_own]
    context = {"pk": pk, "code": code, "at": at, "price": price, "volume": volume}
    context |= {"sides": sides, "state": Trade.State(state)}
    return render_to_string("trading/screen/own_trade.html", context)


@lru_cache(512)
def _positions(held: tuple[Position, ...], language: str | None) -> SafeString:
    section = table(_("Positions"), held, POSITION_COLUMNS, AnonymousUser(), empty=NO_POSITIONS)
    return render_to_string("core/section.html", {"section": section})
