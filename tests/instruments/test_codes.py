import json
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from core.errors import Refusal
from core.tables import Column, Integer, read_table
from core.venues import Market
from instruments.codes import Product, contract_for, parse_code
from instruments.delivery import Period


def describe(*codes):
    output = StringIO()
    call_command("describe_instrument", *codes, stdout=output)
    return json.loads(output.getvalue())


@pytest.mark.parametrize(
    ("code", "market", "kind", "size"),
    [
        ("F_TGe24_M-02-27", Market.TGE24, "month", 672),
        ("F_TGe24_Q-01-27", Market.TGE24, "quarter", 2159),
        ("F_TGe24_Y-00-27", Market.TGE24, "year", 8760),
        ("BASE_W-14-27", Market.RTPE, "week", 168),
        ("BASE_W-12-27", Market.RTPE, "week", 167),
        ("BASE_W-53-26", Market.RTPE, "week", 168),
        ("BASE_M-03-25", Market.RTPE, "month", 743),
        ("BASE_M-10-25", Market.RTPE, "month", 745),
        ("BASE_Q-2-27", Market.RTPE, "quarter", 2184),
        ("BASE_Y-24", Market.RTPE, "year", 8784),
        ("PEAK5_Y-24", Market.RTPE, "year", 3780),
        ("OFFPEAK_Y-23", Market.RTPE, "year", 4995),
        ("GAS_BASE_S-S-27", Market.RTPG, "season", 4392),
        ("GAS_BASE_S-W-27", Market.RTPG, "season", 4392),
        ("GAS_BASE_M-10-27", Market.RTPG, "month", 745),
        ("F-OZE_11-27", Market.RTPM, "month", 1000),
        ("C_EUA-20", Market.EUA, "spot", 1),
    ],
)
def test_a_code_gives_its_market_period_and_size(code, market, kind, size):
    contract = parse_code(code)
    assert contract.code == code
    assert (contract.market, contract.period_kind, contract.contract_size) == (market, kind, size)


@pytest.mark.parametrize(
    ("code", "size"), [("PEAK5_M-12-25", 315), ("PEAK5_Y-26", 3810), ("PEAK5_Y-27", 3795)]
)
def test_christmas_eve_is_a_peak_day_in_2025_and_2026_only(code, size):
    assert parse_code(code).contract_size == size


def test_a_peak_day_exception_moves_fifteen_hours_between_peak_and_off_peak():
    exceptions = {date(2027, 3, 1): False}
    peak, off_peak = parse_code("PEAK5_M-03-27"), parse_code("OFFPEAK_M-03-27")
    assert peak.size_with(exceptions) == peak.contract_size - 15
    assert off_peak.size_with(exceptions) == off_peak.contract_size + 15


def test_case_and_surrounding_spaces_do_not_matter():
    assert parse_code(" f_tge24_m-03-27 ").code == "F_TGe24_M-03-27"


@pytest.mark.parametrize(
    "code",
    [
        *("", "BASE", "BASE_M-13-27", "BASE_M-3-27", "BASE_Q-5-27", "BASE_W-53-27", "C_EUA"),
        *("BASE_S-S-27", "F_TGe24_W-01-27", "F_TGe24_Y-27", "COAL_Y-27", "C_EUA-1-20"),
    ],
)
def test_anything_else_is_refused_with_examples(code):
    with pytest.raises(Refusal, match="F_TGe24_M-03-27") as refusal:
        parse_code(code)
    assert refusal.value.code == "unknown_code"


@pytest.mark.parametrize("product", [each for each in Product if each != Product.ALLOWANCES])
def test_the_code_of_every_period_reads_back(product):
    for kind in product.period_kinds:
        start = Period.containing(kind, date(2024, 12, 31))
        for count in range(60):
            contract = contract_for(product, start.shifted(count))
            assert parse_code(contract.code) == contract


def test_describe_instrument_needs_no_database_and_gas_days_start_at_six():
    assert describe("GAS_BASE_M-03-27", "C_EUA-20") == [
        {
            "code": "GAS_BASE_M-03-27",
            "delivery_start": "2027-03-01T06:00:00+01:00",
            "delivery_end": "2027-04-01T06:00:00+02:00",
            "contract_size": 743,
        },
        {"code": "C_EUA-20", "delivery_start": None, "delivery_end": None, "contract_size": 1},
    ]


def test_describe_instrument_names_a_bad_code():
    with pytest.raises(CommandError, match="BASE_M-13-27"):
        describe("BASE_Y-27", "BASE_M-13-27")


def test_sizes_agree_with_every_traded_row_that_tge_published(shared):
    columns = [
        Column("kontrakt"),
        Column("wolumen", Integer()),
        Column("liczba kontraktow", Integer()),
    ]
    table = read_table(shared / "data/tge-power-forwards-2023-2025.xlsx", columns)
    traded = [row for row in table if row["liczba kontraktow"]]
    described = describe(*{row["kontrakt"] for row in traded})
    sizes = {each["code"]: each["contract_size"] for each in described}

    assert len(traded) == 6880
    for row in traded:
        assert row["wolumen"] == row["liczba kontraktow"] * sizes[row["kontrakt"]], row
