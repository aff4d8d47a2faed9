"""One small example of each matching rule, at a reference price of 400.00."""

import csv
import json
from io import StringIO

import pytest
from django.core.management import call_command

FUTURE, POWER = "F_TGe24_M-03-27", "BASE_M-03-27"
COLUMNS = ["action", "order", "member", "side", "price", "volume"]
COLUMNS += ["time", "validity", "until", "trigger", "trigger_price"]


def new(side):
    def row(order, volume, price, member="A", **more):
        fields = {"order": order, "member": member, "side": side, "price": price, "volume": volume}
        return {"action": "new"} | fields | more

    return row


buy, sell = new("buy"), new("sell")


def act(action, order="", **more):
    return {"action": action, "order": order} | more


@pytest.fixture
def run(tmp_path):
    def replay(*rows, code=FUTURE, options=()):
        path, out = tmp_path / "orders.csv", StringIO()
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, COLUMNS)
            writer.writeheader()
            writer.writerows({"time": "10:00:00"} | row for row in rows)
        arguments = ["--instrument", code, "--reference", "400", "--json", *options]
        call_command("replay", str(path), *arguments, stdout=out, stderr=StringIO())
        result = json.loads(out.getvalue())
        return result | {
            "trades": ["{buy}-{sell} {volume}@{price}".format(**each) for each in result["trades"]],
            "refused": [each["code"] for each in result["refused"]],
            "book": [each["order"] for side in ("buy", "sell") for each in result["book"][side]],
        }

    return replay


def test_best_price_then_earliest_trades_at_the_resting_limit(run):
    result = run(sell("a", 2, 402), sell("b", 2, 401), sell("c", 2, 401), buy("x", 5, 405))
    assert result["trades"] == ["x-b 2@401.00", "x-c 2@401.00", "x-a 1@402.00"]


def test_a_partial_fill_keeps_its_place(run):
    result = run(sell("a", 3, 400), sell("b", 1, 400), buy("x", 1, 400), buy("y", 2, 400))
    assert result["trades"] == ["x-a 1@400.00", "y-a 2@400.00"]


@pytest.mark.parametrize(("volume", "first"), [(1, "a"), (3, "b")])
def test_only_a_cut_keeps_an_orders_time(run, volume, first):
    result = run(sell("a", 2, 400), sell("b", 2, 400), act("modify", "a", volume=volume))
    assert result["book"][0] == first


def test_fill_or_kill_trades_whole_or_not_at_all_and_fill_and_kill_drops_its_rest(run):
    result = run(
        sell("a", 2, 400), buy("x", 3, 400, validity="fok"), buy("y", 3, 400, validity="fak")
    )
    assert (result["trades"], result["book"]) == (["y-a 2@400.00"], [])


def test_a_local_order_changes_unchecked_and_is_checked_when_activated(run):
    rows = [act("suspend", "a"), act("modify", "a", price=500), act("activate", "a")]
    result = run(sell("a", 1, 400), *rows)
    assert (result["refused"], result["local"]) == (["static_band"], ["a"])


def test_the_static_band_and_the_cap_allow_their_edges(run):
    edges = [buy("a", 50, "360.00"), sell("b", 1, "440.00")]
    result = run(*edges, buy("c", 1, "359.99"), sell("d", 1, "440.01"), buy("e", 51, 400))
    assert result["refused"] == ["static_band", "static_band", "volume_limit"]


@pytest.mark.parametrize(("code", "book"), [(FUTURE, ["x", "a", "b"]), (POWER, ["a", "b"])])
def test_a_breach_of_the_dynamic_band_makes_no_trade_and_starts_balancing(run, code, book):
    result = run(sell("a", 1, "412.00"), sell("b", 1, "412.01"), buy("x", 2, 413), code=code)
    assert (result["trades"], result["phase"], result["book"]) == ([], "balancing", book)


def test_balancing_turns_timed_orders_local_and_ends_session_orders(run):
    timed = buy("t", 1, 390, validity="timed", until="13:00:00")
    result = run(timed, buy("s", 1, 391, validity="session"), sell("a", 1, 420), buy("x", 1, 420))
    assert (result["local"], result["book"]) == (["t"], ["x", "a"])


def test_the_single_price_has_the_largest_volume_then_the_smallest_surplus(run):
    book = [sell("a", 4, 420), buy("x", 4, 423), buy("y", 3, 421), sell("b", 1, 423)]
    assert run(*book, act("uncross"))["trades"] == ["x-a 4@423.00"]


@pytest.mark.parametrize(("draw", "price"), [("low", "420.00"), ("high", "424.00")])
def test_a_tie_is_drawn_between_its_ends(run, draw, price):
    result = run(sell("a", 1, 420), buy("x", 1, 424), act("uncross"), options=["--draw", draw])
    assert result["trades"] == [f"x-a 1@{price}"]


def test_a_balancing_with_an_uncrossed_book_ends_with_no_price(run):
    result = run(sell("a", 1, 420), buy("x", 1, 420), act("cancel", "x"), act("uncross"))
    assert (result["trades"], result["phase"]) == ([], "continuous")


def test_met_stops_enter_earliest_first_and_a_dormant_one_can_be_cancelled(run):
    stops = [buy(name, 1, 402, trigger="last_ge", trigger_price=401) for name in "stu"]
    result = run(*stops, act("cancel", "s"), sell("a", 2, 401), buy("x", 1, 401))
    assert (result["trades"], result["book"]) == (["x-a 1@401.00", "t-a 1@401.00"], ["u"])


def test_only_a_market_maker_may_not_trade_with_itself(run):
    rows = [sell("a", 1, 400), buy("x", 1, 400)]
    assert run(*rows)["trades"] == ["x-a 1@400.00"]
    assert run(*rows, options=["--market-maker", "A"])["refused"] == ["self_trade"]
