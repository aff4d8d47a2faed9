"""One-line markets, orders and trades, all through the journal and the matcher."""

from decimal import Decimal

from core.calendar import today
from core.venues import Market
from tests.brokers.factories import make_supervisor
from tests.helpers import SYSTEM
from tests.instruments.factories import listed_instrument
from trading.matcher import drain
from trading.models import MarketState, Order
from trading.refusals import raise_refusal
from trading.services import exchange, limits, orders


def done(entry):
    """The journal entry once the matcher has been through it. Its refusal is raised."""
    drain(entry.market)
    entry.refresh_from_db()
    raise_refusal([entry])
    return entry


def open_market(market):
    drain(market)
    if not MarketState.objects.get(pk=market).is_open:
        done(exchange.open_market(market, today(), actor=SYSTEM))


def open_instrument(code="F_TGe24_M-03-27", reference_price="400.00", **fields):
    """A listed series, with an empty book in continuous trading."""
    instrument = listed_instrument(code, reference_price, **fields)
    open_market(instrument.market)
    return instrument


def make_trader(company=None):
    """The login of a supervising broker, by default of a new member of every market."""
    return make_supervisor(company)


def give_cover(company, cash="100000000.00", holdings=1_000_000):
    limits.set_limits(
        actor=SYSTEM, company=company, market=Market.EUA, cash=Decimal(cash), holdings=holdings
    )


def send(broker, instrument, side, price, volume=1, **ticket):
    """An order's journal entry, still waiting. A price of None is no limit."""
    limit = price and Decimal(price)
    return orders.enter_order(
        actor=broker, instrument=instrument, side=side, price=limit, volume=volume, **ticket
    )


def place(broker, instrument, side, price, volume=1, **ticket):
    """The order as the matcher left it. Its refusal is raised."""
    return Order.objects.get(pk=done(send(broker, instrument, side, price, volume, **ticket)).pk)


def make_trade(instrument, price="400.00", volume=1, *, buyer=None, seller=None):
    """The seller rests and the buyer comes in. Both are brokers' logins, by default new ones."""
    buyer, seller = buyer or make_trader(), seller or make_trader()
    if instrument.market == Market.EUA:
        for broker in (buyer, seller):
            if not broker.company.limits.filter(market=Market.EUA).exists():
                give_cover(broker.company)
    place(seller, instrument, "sell", price, volume)
    return place(buyer, instrument, "buy", price, volume).purchases.get()
