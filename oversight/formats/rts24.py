"""Order records after Regulation 2017/580 (RTS 24), Annex, Table 2: a row for each event."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from core.calendar import end_of_day, warsaw_date
from core.models import Company
from instruments.models import Instrument
from oversight.formats.writing import CAPACITIES, FLAGS, ROWS_AT_A_TIME, SIDES, Row, mic, text, utc
from oversight.long_codes import Coding, Marks
from trading.choices import OrderState, Reason, Step, Validity
from trading.models import OrderEvent

COLUMNS = [
    "submitting_entity", "client_identification_code", "investment_decision_within_firm",
    "execution_within_firm", "client_short_code", "decision_short_code", "execution_short_code",
    "hedging", "trading_capacity", "liquidity_provision_activity", "date_and_time",
    "validity_period", "validity_period_date_and_time", "priority_time_stamp", "sequence_number",
    "segment_mic", "order_book_code", "date_of_receipt", "order_identification_code", "event",
    "order_type", "order_type_classification", "limit_price", "stop_price", "transaction_price",
    "price_currency", "price_notation", "buy_sell_indicator", "order_status", "quantity_notation",
    "initial_quantity", "remaining_quantity", "displayed_quantity", "traded_quantity",
    "passive_or_aggressive", "self_execution_prevention", "transaction_identification_code",
    "trading_phase", "member_code", "reason",
]  # fmt: skip
VALIDITIES: dict[str, str] = {
    Validity.DAY: "DAVY",
    Validity.DATE: "GTDV",
    Validity.EXPIRY: "GTCV",
    Validity.TIMED: "GTTV",
    Validity.FAK: "IOCV",
    Validity.FOK: "FOKV",
    # The standard has no code for an order that ends with its phase, so this one is ours.
    Validity.SESSION: "PHAS",
}
EVENTS: dict[str, str] = {
    Step.ENTERED: "NEWO",
    Step.CHANGED: "REME",
    Step.REDUCED: "REME",
    Step.SUSPENDED: "CHME",
    Step.ACTIVATED: "CHME",
    Step.MET: "TRIG",
    Step.TRIGGERED: "TRIG",
    Step.TRADED: "PARF",
    Step.CANCELLED: "CAME",
    Step.EXPIRED: "EXPI",
    Step.DROPPED: "EXPI",
    Step.REMOVED: "CAMO",
    Step.REFUSED: "REMO",
}
STATUSES: dict[str, str] = {
    OrderState.RESTING: "ACTI",
    OrderState.SEALED: "ACTI",
    OrderState.LOCAL: "INAC",
    OrderState.DORMANT: "INAC",
}
_ORDER = (
    "company", "instrument", "on_behalf", "entered_at", "side", "volume", "validity", "until",
    "good_until", "trigger_price", "account", "client_code", "decision_code", "execution_code",
    "market_maker", "hedging",
)  # fmt: skip
_FIELDS = (
    "id", "order_id", "at", "step", "reason", "state", "price", "open_volume", "priority_time",
    *(f"order__{name}" for name in _ORDER),
    *(f"trade__{name}" for name in ("number", "price", "volume", "aggressor", "phase")),
)  # fmt: skip


def rows(events: QuerySet[OrderEvent], market: str, coding: Coding | None = None) -> Iterator[Row]:
    """With no `coding`, the short codes stand in for the long ones."""
    members = {pk: rest for pk, *rest in Company.objects.values_list("pk", "lei", "code")}
    books = dict(Instrument.objects.filter(market=market).values_list("pk", "code"))
    stamped = OrderEvent.objects.filter(
        order=OuterRef("order"), priority=OuterRef("priority"), priority__gt=0
    )
    found = events.annotate(priority_time=Subquery(stamped.order_by("at").values("at")[:1]))
    venue = mic(market)

    @lru_cache(maxsize=4096)
    def parties(marks: Marks) -> Row:
        long = coding.identify(marks) if coding else marks[:3]
        return (*map(text, (*long, *marks[:3])), FLAGS[marks.hedging])

    e: Any
    for e in found.order_by("id").values_list(*_FIELDS, named=True).iterator(ROWS_AT_A_TIME):
        marks = Marks.as_entered(
            e.order__client_code, e.order__decision_code, e.order__execution_code,
            e.order__hedging, e.order__on_behalf,
        )  # fmt: skip
        lei, member_code = members[e.order__company]
        is_stop, is_maker = e.order__trigger_price is not None, FLAGS[e.order__market_maker]
        ends = e.order__until or (e.order__good_until and end_of_day(e.order__good_until))
        if e.order__validity == Validity.DAY:
            ends = end_of_day(warsaw_date(e.order__entered_at))
        status = STATUSES.get(e.state, "")
        yield (
            lei,
            *parties(coding.corrections.get(e.order_id, marks) if coding else marks),
            CAPACITIES[e.order__account],
            is_maker,
            utc(e.at),
            VALIDITIES[e.order__validity],
            utc(ends),
            utc(e.priority_time),
            e.id,
            venue,
            books[e.order__instrument],
            utc(e.order__entered_at)[:10],
            e.order_id,
            event_code(e.step, e.reason, e.open_volume),
            ("STOP_" if is_stop else "") + ("MARKET" if e.price is None else "LIMIT"),
            "STOP" if is_stop else "LMTO",
            e.price,
            e.order__trigger_price,
            e.trade__price,
            "PLN",
            "MONE",
            SIDES[e.order__side],
            status,
            "UNIT",
            e.order__volume,
            e.open_volume if status else 0,
            e.open_volume if e.state == OrderState.RESTING else 0,
            e.trade__volume,
            e.trade__aggressor and ("AGRE" if e.trade__aggressor == e.order__side else "PASV"),
            is_maker,
            e.trade__number,
            e.trade__phase,
            member_code,
            e.reason,
        )


def event_code(step: str, reason: str, open_volume: int) -> str:
    if step == Step.TRADED and not open_volume:
        return "FILL"
    if reason and reason != Reason.KILL:
        # The exchange did it, and not the member or the order's own terms.
        if step == Step.SUSPENDED:
            return "CHMO"
        if step == Step.DROPPED:
            return "CAMO"
    return "CAME" if reason == Reason.KILL and step == Step.REMOVED else EVENTS[step]
