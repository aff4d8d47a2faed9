"""Stored sessions as the detectors' records."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Exists, OuterRef, QuerySet

from core.calendar import at_warsaw
from instruments.selectors import reference_prices
from oversight.detectors.records import Deal, OrderStep, Tape
from oversight.models import SessionScan
from trading.choices import Account, OrderState
from trading.models import Order, OrderEvent, Session, Trade
from trading.services.settlement import settlement_price
from trading.units import hundredths


def sessions_to_scan() -> QuerySet[Session]:
    """Open ones, and those that were closed or corrected since they were last read."""
    read = SessionScan.objects.filter(
        session=OuterRef("pk"), closed_at=OuterRef("closed_at"), revision=OuterRef("revision")
    )
    return Session.objects.filter(~Exists(read)).order_by("day", "market")


def tapes_of(session: Session) -> Iterator[tuple[int, Tape]]:
    """For each instrument that traded, by its id. Cancelled trades count: they were attempted."""
    deals = _deals(session)
    references = reference_prices(deals, session.day) if deals and session.closed_at else {}
    for instrument, own in deals.items():
        quote = session.closing_quotes.get(str(instrument), (None, None))
        idle = settlement_price(session.market, [], quote)[1] or references.get(instrument)
        idle_price = int(idle * 100) if idle else None
        yield instrument, Tape(own, _steps(session, instrument), session.closed_at, idle_price)


def _deals(session: Session) -> dict[int, list[Deal]]:
    trades = Trade.objects.filter(market=session.market, day=session.day).order_by("serial")
    rows = trades.values(
        "id", "instrument", "concluded_at", "price", "volume", "buyer", "seller", "aggressor",
        "buy_account", "sell_account", "buy_order__client_code", "sell_order__client_code",
        "state", "excluded_from_settlement",
    )  # fmt: skip
    deals = defaultdict(list)
    for row in rows:
        deal = Deal(
            row["id"],
            row["concluded_at"],
            hundredths(row["price"]),
            row["volume"],
            row["buyer"],
            row["seller"],
            row["aggressor"],
            row["buy_order__client_code"] if row["buy_account"] == Account.CLIENT else None,
            row["sell_order__client_code"] if row["sell_account"] == Account.CLIENT else None,
            row["state"] == Trade.State.CONCLUDED and not row["excluded_from_settlement"],
        )
        deals[row["instrument"]].append(deal)
    return deals


def _steps(session: Session, instrument: int) -> list[OrderStep]:
    """With the earlier steps of orders that were carried over from other days."""
    start, end = at_warsaw(session.day), at_warsaw(session.day + timedelta(days=1))
    orders = Order.objects.filter(instrument=instrument, entered_at__lt=end)
    alive = orders.live() | orders.filter(updated_at__gte=start)
    events = OrderEvent.objects.filter(order__in=alive.values("pk"), at__lt=end)
    rows = events.order_by("id").values_list(
        "order", "at", "order__company", "order__side", "step", "state", "price", "open_volume",
        "trade", "reason",
    )  # fmt: skip
    return [
        OrderStep(
            order,
            at,
            member,
            side,
            step,
            state == OrderState.RESTING,
            hundredths(price),
            volume,
            trade,
            bool(reason),
        )
        for order, at, member, side, step, state, price, volume, trade, reason in rows.iterator()
    ]
