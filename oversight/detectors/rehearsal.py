"""An order file's session as the detectors' records, made by the engine with no database."""

from collections import Counter, defaultdict
from datetime import datetime

from oversight.detectors.records import Deal, OrderStep
from trading.engine.events import Event, OrderStepped, Traded
from trading.engine.words import State, Step, Validity


class Recording:
    """Give its `note` to `Replay.run`."""

    def __init__(self) -> None:
        self.deals: list[Deal] = []
        self.steps: list[OrderStep] = []
        self.immediate_orders: set[int] = set()

    def note(self, event: Event, at: datetime) -> None:
        if isinstance(event, Traded):
            buyer, seller = event.buy.member, event.sell.member
            aggressor = event.aggressor or ""
            deal = Deal(event.number, at, event.price, event.volume, buyer, seller, aggressor)
            self.deals.append(deal)
        elif isinstance(event, OrderStepped):
            order = event.order
            if order.validity in (Validity.FAK, Validity.FOK):
                self.immediate_orders.add(order.id)
            step = OrderStep(
                order.id,
                at,
                order.member,
                order.side,
                event.step,
                event.state is State.RESTING,
                event.price,
                event.open_volume,
                self.deals[-1].id if event.step is Step.TRADED else None,
                event.reason is not None,
            )
            self.steps.append(step)

    def order_counts(self) -> dict[int, Counter[str]]:
        """By member, what `trading.services.conduct` counts from the stored events."""
        counts: defaultdict[int, Counter[str]] = defaultdict(Counter)
        traded = {deal.id: deal.volume for deal in self.deals}
        open_before: dict[int, int] = {}
        executed = set()
        for step in self.steps:
            count = counts[step.member]
            if step.deal is not None:
                count["executed_orders"] += step.order not in executed
                count["traded_volume"] += traded[step.deal]
                executed.add(step.order)
            elif step.step in (Step.CHANGED, Step.REDUCED):
                count.update(orders=2, order_volume=step.open_volume + open_before[step.order])
            elif self._counts_once(step):
                count.update(orders=1, order_volume=step.open_volume)
            open_before[step.order] = step.open_volume
        return dict(counts)

    def _counts_once(self, step: OrderStep) -> bool:
        if step.step == Step.SUSPENDED:
            return not step.is_forced
        if step.step == Step.DROPPED:
            return step.order in self.immediate_orders
        return step.step in (Step.ENTERED, Step.CANCELLED, Step.ACTIVATED)
