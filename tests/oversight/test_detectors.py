"""Each pattern planted, and beside it the innocent trading that looks most like it."""

import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

HEADER = "time,action,order,member,side,price,volume,validity\n"


@pytest.fixture
def alerts(tmp_path):
    """The alerts that lines of an order file raise, through the engine."""

    def run(*lines, code="F_TGe24_M-03-27", **thresholds):
        path, out = tmp_path / "orders.csv", StringIO()
        path.write_text(HEADER + "\n".join(lines))
        settings = [f"--set={name}={value}" for name, value in thresholds.items()]
        options = ["--instrument", code, "--reference", "400.00", "--json", *settings]
        call_command("rehearse_surveillance", path, *options, stdout=out)
        return json.loads(out.getvalue())

    return run


def new(at, order, member, side, price, volume, validity="day"):
    return f"{at},new,{order},{member},{side},{price},{volume},{validity}"


def trade(at, buyer, seller, price="400.00", volume=5):
    """The seller rests and the buyer comes in."""
    sides = [(seller, "sell"), (buyer, "buy")]
    return "\n".join(new(at, f"{side}{at}{who}", who, side, price, volume) for who, side in sides)


CLOSE = new("14:00:00", "last", "Z", "buy", "361.00", 1)


def summary(found):
    return [(each["pattern"], *sorted(each["members"])) for each in found]


def test_a_members_trades_with_itself_make_one_alert(alerts):
    session = [
        trade("09:00:00", "A", "A"),
        trade("09:05:00", "B", "C"),
        trade("10:00:00", "A", "A"),
    ]
    (found,) = alerts(*session)
    assert summary([found]) == [("self_trade", "A")]
    assert found["figures"] == {"volume": 10, "market_share": "66.67"}
    assert alerts(*session, self_trade_volume=11) == []


def test_buying_and_selling_with_others_is_no_self_trade(alerts):
    assert alerts(trade("09:00:00", "A", "B"), trade("09:00:01", "C", "A")) == []


def ping_pong(price_back="400.00", second_back="09:50:00"):
    return [
        trade("09:00:00", "A", "B"),
        trade("09:10:00", "B", "A", price_back),
        trade("09:20:00", "A", "B"),
        trade(second_back, "B", "A", price_back),
    ]


def test_volume_passed_back_and_forth_is_found(alerts):
    (found,) = alerts(*ping_pong("402.00"))
    assert summary([found]) == [("round_trip", "A", "B")]
    assert found["figures"]["returned_volume"] == 10


@pytest.mark.parametrize(
    "session",
    [
        pytest.param(ping_pong("402.01"), id="closed at a real profit"),
        pytest.param(ping_pong(second_back="09:50:01"), id="held for longer"),
        pytest.param(
            [
                *ping_pong(),
                trade("11:00:00", "A", "C", volume=47),
            ],
            id="a small part of what a busy member trades",
        ),
        pytest.param(
            [
                trade("09:00:00", "A", "B"),
                trade("09:01:00", "A", "B"),
                trade("09:10:00", "B", "A", volume=10),
            ],
            id="one position closed once",
        ),
    ],
)
def test_members_that_merely_meet_again_raise_nothing(alerts, session):
    assert alerts(*session, CLOSE) == []


def bait(pull="10:00:35,cancel,big,,,,,", *, price="399.00", volume=50, at="10:00:00"):
    """A shows a large bid, sells 5 to B at 10:00:05, and takes the bid away."""
    lines = [new(at, "big", "A", "buy", price, volume), trade("10:00:05", "B", "A"), pull]
    return sorted(lines, key=lambda line: line[:8])


@pytest.mark.parametrize(
    "pull",
    [
        "10:00:35,cancel,big,,,,,",
        "10:00:06,suspend,big,,,,,",
        "10:00:06,modify,big,,,,1,",
        "10:00:06,modify,big,,,380.00,,",
    ],
)
def test_a_large_order_pulled_after_a_trade_on_the_other_side_is_found(alerts, pull):
    (found,) = alerts(*bait(pull))
    assert (summary([found]), found["pulled_orders"]) == ([("pulled_order", "A")], 1)


@pytest.mark.parametrize(
    "session",
    [
        pytest.param(bait(volume=5), id="a two-sided quote refreshed"),
        pytest.param(bait("10:00:36,cancel,big,,,,,"), id="left on the market"),
        pytest.param(bait(price="395.00"), id="far from the price"),
        pytest.param(bait("10:00:06,modify,big,,,398.90,,"), id="moved by a few ticks"),
        pytest.param(
            [*(new("09:00:00", f"o{n}", "C", "buy", "398.00", 8) for n in range(19)), *bait()],
            id="lost in a deep book",
        ),
        pytest.param(bait(at="10:00:06"), id="placed after the trade"),
        pytest.param(
            [*(new("09:00:00", f"o{n}", "C", "buy", "390.00", 40) for n in range(3)), *bait()],
            id="the usual size on this market",
        ),
        pytest.param(
            [
                new("10:00:00", "big", "A", "buy", "399.00", 50),
                trade("10:00:05", "A", "B"),
                "10:00:06,cancel,big,,,,,",
            ],
            id="no longer needed after a purchase",
        ),
    ],
)
def test_an_order_withdrawn_in_good_faith_raises_nothing(alerts, session):
    assert alerts(*session) == []


def test_late_purchases_that_lift_the_settlement_price_are_found(alerts):
    (found,) = alerts(trade("09:00:00", "C", "D"), trade("13:45:00", "A", "B", "404.00"), CLOSE)
    assert summary([found]) == [("closing_price", "A")]
    assert found["figures"] == {
        "settlement_price": "402.00",
        "price_without": "400.00",
        "move": "0.50",
    }


def test_a_lone_late_sale_is_measured_against_the_price_that_would_have_stood(alerts):
    bid = new("09:00:00", "b", "B", "buy", "396.00", 1)
    found = alerts(bid, new("13:59:00", "s", "A", "sell", "396.00", 1), CLOSE)
    assert summary(found) == [("closing_price", "A")]


@pytest.mark.parametrize(
    "last",
    [
        pytest.param(trade("13:44:59", "A", "B", "404.00"), id="the price moved earlier"),
        pytest.param(trade("13:59:00", "A", "B", "400.00", 50), id="large, at the day's price"),
        pytest.param(trade("13:59:00", "A", "B", "408.00", 1), id="dear, but too small to count"),
        pytest.param(trade("13:59:00", "A", "B", "392.00"), id="a buyer takes a bargain"),
    ],
)
def test_ordinary_trading_near_the_close_raises_nothing(alerts, last):
    assert alerts(trade("09:00:00", "C", "D"), last, CLOSE) == []


def test_a_ratio_above_its_maximum_is_found_and_one_at_it_is_not(alerts):
    orders = [new("11:00:00", n, "A", "buy", "390.00", 1) for n in range(502)]
    (found,) = alerts(*orders, code="C_EUA-20")
    assert (summary([found]), found["figures"]["by_number"]) == ([("ratio", "A")], "501.00")
    assert alerts(*orders[:501], code="C_EUA-20") == []
    assert alerts(*orders, code="C_EUA-20", ratio_excess_percent=1) == []


def test_an_unknown_or_faulty_threshold_is_named(alerts):
    with pytest.raises(CommandError, match="the thresholds are"):
        alerts(CLOSE, speed=1)
    with pytest.raises(CommandError, match="pull_seconds"):
        alerts(CLOSE, pull_seconds=-1)
