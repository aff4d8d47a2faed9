from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from datetime import UTC, date, datetime, time
from itertools import count

from core.tables import Row
from trading.engine import Market, apply, commands
from trading.engine.events import Event, Refused, Traded
from trading.engine.orders import Stop
from trading.engine.terms import Terms
from trading.engine.words import Draw, Validity
from trading.units import hundredths

# An order file holds one session, and its date changes nothing.
DAY = date(2000, 1, 3)


class Replay:
    """One book in the continuous phase. Hours, admission and cover are not checked."""

    def __init__(
        self,
        instrument: str,
        terms: Terms,
        reference: int,
        draw: Draw = Draw.LOW,
        market_makers: Collection[str] = (),
    ) -> None:
        self.draw, self.market_makers = draw, market_makers
        self.market = Market()
        listing = commands.Listing(replace(terms, needs_cover=False), reference)
        apply(self.market, commands.Open(DAY, listings={instrument: listing}), _moment(time.min))
        self.book = self.market.books[instrument]
        self.order_ids: dict[str, int] = defaultdict(count(1).__next__)
        self.member_ids: dict[str, int] = defaultdict(count(1).__next__)
        self.trades: list[tuple[Row, Traded]] = []
        self.refusals: list[tuple[Row, Refused]] = []

    def run(
        self, rows: Iterable[Row], watch: Callable[[Event, datetime], object] | None = None
    ) -> None:
        for row in rows:
            at = _moment(row["time"] or time.min)
            for event in apply(self.market, self.command(row), at):
                if watch:
                    watch(event, at)
                if isinstance(event, Traded):
                    self.trades.append((row, event))
                elif isinstance(event, Refused):
                    self.refusals.append((row, event))

    def command(self, row: Row) -> commands.Command:
        if row["action"] == "uncross":
            return commands.Uncross(self.draw, self.book.instrument, any_price=True)
        order = self.order_ids[row["order"]]
        match row["action"]:
            case "new":
                return self._entry(order, row)
            case "modify":
                return commands.Modify(order, hundredths(row["price"]), row["volume"])
            case "suspend":
                return commands.Suspend(order)
            case "activate":
                return commands.Activate(order)
        return commands.Cancel(order)

    def _entry(self, order: int, row: Row) -> commands.Enter:
        instrument, trigger = self.book.instrument, row["trigger"]
        return commands.Enter(
            order,
            instrument,
            self.member_ids[row["member"]],
            row["side"],
            hundredths(row["price"]),
            row["volume"],
            row["validity"],
            until=_moment(row["until"]) if row["validity"] is Validity.TIMED else None,
            stop=Stop(trigger, hundredths(row["trigger_price"]), instrument) if trigger else None,
            market_maker=row["member"] in self.market_makers,
        )


def _moment(clock: time) -> datetime:
    return datetime.combine(DAY, clock, UTC)
