"""A file's records as one story in order of time: who did what, under which rules."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from core.models import AuditEntry
from core.text import show
from oversight.selectors.files import File
from oversight.selectors.rule_versions import RuleVersions
from trading.choices import Side, Step
from trading.models import Command, OrderEvent, Trade
from trading.refusals import refusal_of
from trading.units import decimal

PLACE_PATTERN = r"^[0-9]{1,17}-[0-3]-[0-9]{1,18}$"
_MATCHER = "system (matcher)"
_SIDES = dict(Side.choices)
_EPOCH, _MICROSECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)


class Place(NamedTuple):
    """An item's place in the order. As text, it says where a page resumes."""

    at: datetime
    rank: int
    id: int

    def __str__(self) -> str:
        return f"{(self.at - _EPOCH) // _MICROSECOND}-{self.rank}-{self.id}"

    @classmethod
    def parse(cls, text: str) -> "Place":
        microseconds, rank, pk = map(int, text.split("-"))
        return cls(_EPOCH + microseconds * _MICROSECOND, rank, pk)


class Told(NamedTuple):
    actor: str
    action: str
    summary: str
    detail: str
    record: str


@dataclass(frozen=True)
class Item:
    place: Place
    source: str
    told: Told
    rules_version: int


class _Source(NamedTuple):
    name: str
    records: QuerySet[Any]
    moment: str
    tell: Callable[[Any], Told]


def items(
    file: File,
    *,
    after: Place | None = None,
    since: datetime | None = None,
    until: datetime | None = None,
    without_trading: bool = False,
    limit: int = 0,
) -> Iterator[Item]:
    """Oldest first. `limit` applies to each source; without one, they stream."""
    commands = file.commands.select_related("user", "instrument")
    events = file.events.select_related("order__instrument", "command__user")
    trades = file.trades.select_related("instrument", "buyer", "seller")
    # Of one instant, the cause comes before its effects.
    sources = [
        _Source("audit", file.entries, "at", _entry),
        _Source("journal", commands, "received_at", _command),
        _Source("order_event", events, "at", _event),
        _Source("trade", trades, "concluded_at", _trade),
    ][: 1 if without_trading else None]
    versions = RuleVersions()

    def read(rank: int, source: _Source) -> Iterator[Item]:
        bounds = {f"{source.moment}__gte": since, f"{source.moment}__lte": until}
        records = source.records.filter(**{name: at for name, at in bounds.items() if at})
        ordered = records.filter(_following(after, rank, source.moment)).order_by(
            source.moment, "id"
        )
        for record in ordered[:limit] if limit else ordered.iterator():
            place = Place(getattr(record, source.moment), rank, record.pk)
            yield Item(place, source.name, source.tell(record), versions.number_at(place.at))

    return heapq.merge(*(read(*each) for each in enumerate(sources)), key=lambda item: item.place)


def page(file: File, size: int, **choice: Any) -> tuple[list[Item], Place | None]:
    """So many items and, if there are more, the place after which they follow."""
    found = list(islice(items(file, limit=size + 1, **choice), size + 1))
    return found[:size], found[size - 1].place if len(found) > size else None


def _following(place: Place | None, rank: int, moment: str) -> Q:
    if place is None:
        return Q()
    later, not_earlier = Q(**{f"{moment}__gt": place.at}), Q(**{f"{moment}__gte": place.at})
    if rank == place.rank:
        return not_earlier & (later | Q(id__gt=place.id))
    return not_earlier if rank > place.rank else later


def _entry(entry: AuditEntry) -> Told:
    reason = str(entry.details.get("reason") or "")
    return Told(entry.actor, entry.action, entry.summary, reason, entry.about_name)


def _command(command: Command) -> Told:
    terms = command.payload
    price = decimal(terms["price"]) if isinstance(terms.get("price"), int) else None
    side = _SIDES.get(terms.get("side", ""))
    detail = _listed(command.instrument, side, _amount(terms.get("volume"), price))
    if command.state != Command.State.APPLIED:
        detail = _listed(detail, command.get_state_display(), refusal_of(command))
    record = _order(command.order_id) if command.order_id else ""
    summary = command.get_kind_display()
    return Told(_sender(command), f"journal.{command.kind}", summary, detail, record)


def _event(event: OrderEvent) -> Told:
    order = event.order
    # Whoever else's command brought about a trade or a trigger did nothing to this order.
    by_itself = event.command.order_id not in (None, order.pk) or event.step == Step.TRADED
    left = _("open: %(amount)s") % {"amount": _amount(event.open_volume, event.price)}
    detail = _listed(order.instrument, order.get_side_display(), left, event.get_reason_display())
    actor = _MATCHER if by_itself else _sender(event.command)
    summary = capfirst(event.get_step_display()) or ""
    return Told(actor, f"order.{event.step}", summary, detail, _order(order.pk))


def _trade(trade: Trade) -> Told:
    parties = _("%(buyer)s buys from %(seller)s") % {"buyer": trade.buyer, "seller": trade.seller}
    detail = _listed(trade.instrument, _amount(trade.volume, trade.price), parties)
    if trade.cancelled_at:
        detail = _listed(detail, f"{trade.get_state_display()} {show(trade.cancelled_at)}")
    return Told(_MATCHER, "trade.concluded", _("Concluded a trade"), detail, trade.number)


def _sender(command: Command) -> str:
    user = command.user
    return f"{user.full_name} ({user.username})" if user else f"system ({command.process})"


def _order(number: int) -> str:
    return _("Order %(number)s") % {"number": number}


def _amount(volume: int | None, price: Any) -> str:
    return " × ".join(show(part) for part in (volume, price) if part is not None)


def _listed(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)
