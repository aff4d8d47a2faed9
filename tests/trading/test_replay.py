import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

FUTURE = ["--instrument", "F_TGe24_M-03-27", "--reference", "400.00"]
HEADER = "time,action,order,member,side,price,volume,validity,until,trigger,trigger_price\n"


def replay(path, *arguments):
    out = StringIO()
    call_command("replay", str(path), *arguments, stdout=out, stderr=StringIO())
    return json.loads(out.getvalue()) if "--json" in arguments else out.getvalue()


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "orders.csv"
        path.write_text(text, encoding)
        return path

    return write


def test_every_worked_case_gives_its_result(shared):
    cases = sorted((shared / "cases").glob("*.json"))
    assert cases
    for path in cases:
        case = json.loads(path.read_text())
        assert replay(path.with_suffix(".csv"), *case["args"], "--json") == case["expect"], path


def test_a_real_hour_of_orders_gives_its_known_trades(shared):
    arguments = ["--instrument", "C_EUA-20", "--reference", "585.00", "--json"]
    result = replay(shared / "data/order-flow.csv", *arguments)
    assert len(result["trades"]) == 4104
    assert sum(trade["volume"] for trade in result["trades"]) == 349_714
    assert (len(result["book"]["buy"]), len(result["book"]["sell"])) == (212, 166)
    assert len(result["refused"]) == 6


def test_a_polish_spreadsheet_with_only_the_columns_it_uses_is_read(file):
    text = "akcja;zlecenie;członek;strona;cena;wolumen\n"
    text += "nowe;s;Żubr;sprzedaż;400,50;3\nnowe;b;Łoś;kupno;401;2\n"
    result = replay(file(text, "cp1250"), *FUTURE, "--json")
    assert result["trades"] == [{"buy": "b", "sell": "s", "price": "400.50", "volume": 2}]


def test_the_tables_show_a_refusal_with_its_row_and_the_allowed_range(file):
    path = file(HEADER + "11:00,new,s,A,sell,440.01,1\n")
    assert "2      s  static_band  360.00 to 440.00" in replay(path, *FUTURE)
    assert "Refused: none" in replay(path, *FUTURE, "--static", "10,5")


def test_dormant_stops_are_listed_as_local(file):
    path = file(HEADER + "11:00,new,t,A,sell,399,1,date,2027-01-05,last_le,399\n")
    assert replay(path, *FUTURE, "--json")["local"] == ["t"]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("11:00,new,b,A,buy,400.001,1", "Row 2, column “price”"),
        ("11:00,new,b,A,buy,400,0", "Row 2, column “volume”"),
        ("11:00,new,b,A,,400,1", "Row 2, column “side”"),
        ("11:00,new,b,A,buy,400,1,timed", "Row 2, column “until”"),
        ("11:00,new,b,A,buy,400,1,,,last_le", "Row 2, column “trigger_price”"),
        ("11:00,new,b,A,buy,400,1\n11:01,new,b,A,buy,400,1", "already entered in row 2"),
        ("11:00,modify,b", "Give a new price"),
        ("11:00,amend,b", "Row 2, column “action”"),
    ],
)
def test_a_faulty_row_is_named_and_nothing_runs(file, rows, fault):
    with pytest.raises(CommandError, match=fault):
        replay(file(HEADER + rows), *FUTURE)


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["--instrument", "COAL", "--reference", "1"], "not an instrument code"),
        (["--instrument", "C_EUA-20", "--reference", "cheap"], "--reference"),
        ([*FUTURE, "--dynamic", "101"], "--dynamic"),
    ],
)
def test_a_faulty_argument_is_named(file, arguments, fault):
    with pytest.raises(CommandError, match=fault):
        replay(file(HEADER + "11:00,uncross"), *arguments)
