import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from core.models import AuditEntry
from instruments import exports, selectors
from instruments.models import DailyResult, IndexValue, Instrument
from instruments.services.results_import import import_results
from tests.helpers import SYSTEM, refused
from tests.instruments.factories import listed_instrument, settled

pytestmark = pytest.mark.usefixtures("db", "clock")

HEADER = "Data;Kontrakt;DKR;kurs min;kurs maks;wolumen;liczba kontraktów;wartość obrotu;LOP\n"
TRADED = "08-01-2027;BASE_M-03-27;410,50;409.00;412.00;1\xa0486;2;610\xa0003,00;7430\n"
QUIET = "11-01-2027;BASE_M-03-27;411;-;-;0;0;0;7430\n"
FILE = HEADER + TRADED + QUIET


def load(text, actor=SYSTEM):
    return import_results(text.encode("cp1250"), actor=actor).facts


def test_the_command_creates_series_and_history_and_says_so(tmp_path):
    path, printed = tmp_path / "wyniki.csv", io.StringIO()
    path.write_text(FILE, "utf-16")
    call_command("import_results", path, stdout=printed)
    assert "New instruments: 1. New results: 2." in printed.getvalue()
    result = DailyResult.objects.get(day=date(2027, 1, 8))
    assert (result.settlement_price, result.value) == (Decimal("410.50"), 610_003)
    assert (result.volume, result.open_interest) == (2, 10)
    assert (result.instrument.state, result.instrument.contract_size) == ("historic", 743)
    assert "import_results" in AuditEntry.objects.get(action="results.import").actor
    with pytest.raises(CommandError, match="cannot be opened"):
        call_command("import_results", tmp_path / "absent.csv")


def test_loading_again_changes_nothing():
    load(FILE)
    before = list(DailyResult.objects.values()), AuditEntry.objects.count()
    assert load(FILE)["results_unchanged"] == 2
    assert (list(DailyResult.objects.values()), AuditEntry.objects.count()) == before


def test_a_later_file_corrects_only_the_columns_that_it_has():
    load(FILE)
    assert load("date,code,settlement price\n2027-01-08,base_m-03-27,409")["results_corrected"] == 1
    result = DailyResult.objects.get(day=date(2027, 1, 8))
    assert (result.settlement_price, result.volume, result.high_price) == (409, 2, 412)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("BASE_M-03", "BASE_M-13", "column “Kontrakt”"),
        ("08-01", "13-01", "has not come yet"),
        ("409.00", "413.00", "above the highest"),
        (";2;", ";3;", "times their size, 743"),
        ("7430", "7431", "not a whole number of contracts"),
        ("410,50", "410,505", "column “DKR”"),
        ("08-01", "11-01", "Row 2 gives other figures"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_loaded(old, new, words):
    with refused("invalid_rows") as caught:
        load(HEADER + QUIET + TRADED.replace(old, new))
    assert {problem.row for problem in caught.value.problems} == {3}
    assert words in str(caught.value)
    assert not Instrument.objects.exists()


def test_an_import_never_replaces_the_exchanges_own_result():
    settled(listed_instrument("BASE_M-03-27"), date(2027, 1, 11), "400")
    with refused("invalid_rows"):
        load(FILE)
    assert DailyResult.objects.get().settlement_price == 400


def test_imported_prices_give_a_listed_series_its_reference_and_its_index():
    allowance = listed_instrument("C_EUA-20", reference_price=None)
    load("date,code,DKR\n2027-01-08,C_EUA-20,301\n2027-01-11,C_EUA-20,302")
    assert selectors.reference_price(allowance) == 302
    assert [each.value for each in IndexValue.objects.all()] == [302, 301]


def test_only_the_markets_staff_import(finance, officer):
    with refused("forbidden"):
        load(FILE, finance)
    assert load(FILE, officer)["rows"] == 2


@pytest.mark.parametrize(("language", "file_format"), [("pl", "csv"), ("en", "xlsx")])
def test_a_downloaded_history_reads_back_unchanged(language, file_format):
    load(FILE)
    with translation.override(language):
        file = exports.price_history(Instrument.objects.get(), DailyResult.objects, file_format)
    report = import_results(file.getvalue(), actor=SYSTEM)
    assert (report.facts["results_unchanged"], report.warnings) == (2, [])


def test_tges_workbook_loads_as_it_is_and_only_once(shared):
    path = shared / "data/tge-power-forwards-2023-2025.xlsx"
    facts = import_results(path, actor=SYSTEM).facts
    assert (facts["results_added"], facts["days"], facts["instruments"]) == (22_626, 658, 194)
    result = DailyResult.objects.get(instrument__code="BASE_Y-26", day=date(2025, 10, 30))
    assert result.settlement_price == Decimal("435.54")
    assert DailyResult.objects.filter(volume__gt=0).count() == 6880
    assert import_results(path, actor=SYSTEM).facts["results_unchanged"] == 22_626
