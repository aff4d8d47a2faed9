"""A cancelled trade counts as never made."""

from decimal import Decimal

import pytest
from django.core import mail
from kombu import Connection

from cancellations import tasks
from cancellations.services import decisions
from core import tasks as core_tasks
from core.models import AuditEntry, FeedEvent, Resolution
from core.services import resolutions
from tests.cancellations.factories import (
    ALLOWANCE,
    QUARTER_HOUR,
    accepted_case,
    cancelled_case,
    consent,
    current,
    decide,
    state_of,
    verified,
)
from tests.helpers import refused
from tests.trading.factories import give_cover, make_trade, open_instrument, place
from trading import signals
from trading.models import OrderBook


def test_the_volume_does_not_return_the_rest_stays_and_the_reference_falls_back(futures, a, b):
    make_trade(futures, "398.00", buyer=b, seller=a)
    place(b, futures, "sell", "405.00", 4)
    order = place(a, futures, "buy", "405.00", 10)
    trade = order.purchases.get()
    cancelled_case(trade)

    book = OrderBook.objects.get(instrument=futures)
    assert book.depth == {"buy": [{"price": "405.00", "volume": 6, "orders": 1}], "sell": []}
    assert book.last_price == Decimal("398.00")
    public = FeedEvent.objects.get(kind="market.trade_cancelled", company=None)
    assert public.data["trade"] == trade.pk
    assert "1 cancellations agree" in verified()


def test_the_cover_of_a_cancelled_trade_is_free_again(a, b):
    allowance = open_instrument(ALLOWANCE, "300.00")
    give_cover(a.company, cash="30000.00")
    trade = make_trade(allowance, "300.00", 100, buyer=a, seller=b)
    with refused("no_cover"):
        place(a, allowance, "buy", "300.00")
    cancelled_case(trade)
    assert place(a, allowance, "buy", "300.00", 100).state == "resting"


def test_a_cancellation_is_all_or_nothing_and_can_be_sent_again(futures, a, b, chair):
    def broken(**kwargs):
        raise RuntimeError("A receiver failed.")

    trades = [make_trade(futures, buyer=a, seller=b) for _ in range(2)]
    case = consent(accepted_case(trades[0]))
    signals.trades_cancelled.connect(broken)
    try:
        case = decide(case)
    finally:
        signals.trades_cancelled.disconnect(broken)
    assert [case.state, *map(state_of, trades)] == ["granted", "concluded", "concluded"]

    decisions.retry(case, actor=chair)
    with refused("not_stalled"):
        decisions.retry(case, actor=chair)
    assert [current(case).state, *map(state_of, trades)] == ["cancelled"] * 3
    assert "1 cancellations agree" in verified()


def test_the_audit_trail_names_who_or_what_took_each_step(trade):
    entries = AuditEntry.objects.about(cancelled_case(trade)).order_by("id")
    assert [(each.action, each.user.role if each.user else each.actor) for each in entries] == [
        ("case.file", "member"),
        ("case.accept", "chair"),
        ("case.answer", "member"),
        ("case.grant", "board"),
        ("case.complete", "system (cancellations)"),
    ]


def test_with_the_worker_and_redis_down_across_the_deadline_silence_still_ends_in_refusal(
    trade, b, board, clock, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(Connection, "__init__", lambda *args, **kwargs: pytest.fail("No Redis."))
    with django_capture_on_commit_callbacks(execute=True):
        case = accepted_case(trade)
        clock.shift(2 * QUARTER_HOUR)
        with refused("too_late"):
            consent(case)
        with refused("consent_missing"):
            decide(case)
    assert (mail.outbox, resolutions.draft_about(case)) == ([], None)

    for _ in range(2):
        tasks.follow_up_cases()
        core_tasks.send_emails()
    assert sum(message.to == [b.email] for message in mail.outbox) == 1
    resolutions.adopt(Resolution.objects.about(case).get(), actor=board)
    assert (current(case).state, state_of(trade)) == ("refused", "concluded")
