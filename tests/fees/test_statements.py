import io
from decimal import Decimal

import pytest
from django.core.management import call_command

from fees.bank import statements, titles
from fees.bank.statements import read_statement
from fees.models import Payment
from tests.fees.factories import balance, make_invoice, statement
from tests.helpers import api, browser, refused, scan

MT940 = """\
:20:WYCIAG
:25:/PL14999999990000000000000001
:28C:7
:60F:C270112PLN10,00
:61:2701120112C123,00N051NONREF//900001
:86:020~00051
~20Zapłata za fakturę FV/
~211/2027
~22˙
~32Żółta Spółka Akcyj
~33na
~38PL61109010140000071219812874
:61:2701120112D3,00N108NONREF//900002
:86:020~00108~20Prowizja
:62F:C270112PLN130,00
-
"""


@pytest.mark.parametrize(
    ("title", "numbers"),
    [
        ("FV/12/2027", ["FV/12/2027"]),
        ("zapłata za fv 012-2027.", ["FV/12/2027"]),
        ("_FAKTURA VAT NR 12/27", ["FV/12/2027"]),
        ("Invoice no. FV12/2027", ["FV/12/2027"]),
        ("/VAT/23,00/IDC/1111111111/INV/FV/12/2027/TXT/opłaty", ["FV/12/2027"]),
        ("FV/12/2027,FV/13/2027", ["FV/12/2027", "FV/13/2027"]),
        ("faktury 12, 13 i 14/2027", ["FV/12/2027", "FV/13/2027", "FV/14/2027"]),
        ("nota obciążeniowa 2/2027 minus FK 1/2027", ["NO/2/2027", "FK/1/2027"]),
        ("opłata od wniosku W/3/2027", ["W/3/2027"]),
        ("opłaty za 11/2027", []),
        ("faktura z 12.01.2027", []),
    ],
)
def test_a_title_names_its_numbers(title, numbers):
    assert titles.readings(title)[0] == numbers


def test_a_date_is_no_invoice_number():
    assert titles.readings("przelew z dnia 12.01.2027, 2027-01-12") == ([], [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1250", "iso-8859-2"])
def test_mt940_gives_the_incoming_transfers_in_any_encoding(encoding):
    read = read_statement(MT940.replace("\n", "\r\n").encode(encoding))
    (transfer,) = read.transfers
    assert (transfer.amount, transfer.title) == (123, "Zapłata za fakturę FV/1/2027")
    assert transfer.payer_name == "Żółta Spółka Akcyjna"
    assert transfer.payer_account == "61109010140000071219812874"
    assert (read.skipped, read.warnings) == (1, [])


@pytest.mark.parametrize(
    "damaged",
    [
        MT940.partition(":62F:")[0],
        MT940.replace("2701120112C", "zepsute"),
        MT940.replace("123,00", "1,234"),
    ],
)
def test_a_damaged_or_cut_statement_is_refused(damaged):
    with refused("unreadable_file"):
        read_statement(damaged.encode())


@pytest.mark.parametrize("encoding", ["windows-1250", "utf-8-sig", "utf-16"])
def test_a_framed_statement_survives_being_saved_again(encoding):
    (transfer,) = read_statement(f"\x01\n{MT940}\x03".encode(encoding)).transfers
    assert transfer.payer_name == "Żółta Spółka Akcyjna"


def test_a_banks_row_of_totals_is_no_transfer():
    read = read_statement(b"Data;Kwota;Opis\n2027-01-12;10,00;FV/1/2027\nRazem;10,00;\n")
    assert (len(read.transfers), len(read.warnings)) == (1, 1)


def test_a_wrong_balance_and_a_reversed_credit_are_pointed_out():
    read = read_statement(MT940.replace("0112C123", "0112RC123").encode())
    assert (read.transfers, len(read.warnings)) == ([], 2)


def test_a_statement_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(statements, "MAX_ENTRIES", 1)
    with refused("file_too_large"):
        read_statement(MT940.encode())


@pytest.mark.parametrize(
    ("name", "amounts", "skipped", "title", "payer", "account"),
    [
        ("mbank_mt940", ["0.01"] * 3, 0, "PRZELEW SRODKOW", "JAN NOWAK", "561140108100"),
        ("mbank_newline_in_tnr", ["45", "44"], 0, "FVD-0000/02/2017", "AAAAAA AAAAAA", "0000"),
        ("cmxl_multi_statement_incl_bph_pln", ["20000", "40"], 14, "333/2003", "HUTA", "081060"),
        ("pko_bp_example_from_spec.iso-8859-2", [], 4, "", "", ""),
    ],
)  # fmt: skip
def test_real_statements_are_read(shared, name, amounts, skipped, title, payer, account):
    read = read_statement((shared / f"data/bank/{name}.sta").read_bytes())
    assert [each.amount for each in read.transfers] == [Decimal(each) for each in amounts]
    assert read.skipped == skipped
    for first in read.transfers[:1]:
        assert title in first.title
        assert first.payer_name.startswith(payer)
        assert first.payer_account.startswith(account)


@pytest.mark.django_db
def test_a_transfer_books_once_through_the_admin_the_api_and_the_command(
    clock, finance, auditor, tmp_path
):
    invoice = make_invoice()
    route = "/api/v1/imports/bank-statements/"
    upload = {"file": scan("wyciag.sta", MT940.encode())}
    assert api(auditor).post(route, upload, format="multipart").status_code == 403
    page = browser(finance).post(
        "/admin/fees/payment/import/", {"file": scan("w.sta", MT940.encode())}
    )
    assert "Payments booked: 1." in page.text
    assert balance(invoice).status == "paid"

    as_csv = statement(
        ("123", "ZAPLATA ZA FAKTURE FV/1/2027", "", "61 1090 1014 0000 0712 1981 2874")
    )
    reply = api(finance).post(route, {"file": scan("w.csv", as_csv)}, format="multipart")
    assert reply.json()["facts"] == {"booked": 0, "unclear": 0, "repeated": 1, "skipped": 0}
    (tmp_path / "w.sta").write_text(MT940.replace("PL1499", "PL2599"))
    out = io.StringIO()
    call_command("import_statement", tmp_path / "w.sta", stdout=out)
    assert "Already imported: 1." in out.getvalue()
    assert "not the account on the invoices" in out.getvalue()
    assert Payment.objects.count() == 1


def test_a_banks_table_may_have_two_dates_and_a_description_but_needs_a_date():
    header = "#Data operacji;#Data księgowania;#Opis operacji;#Tytuł;#Kwota\n"
    rows = "2027-01-09;2027-01-11;PRZELEW;FV/1/2027;1 230,50\n;2027-01-12;ODSETKI;;0,10\n"
    read = read_statement((header + rows).encode("windows-1250"))
    found = [(each.received_on.day, each.title) for each in read.transfers]
    assert found == [(9, "FV/1/2027"), (12, "ODSETKI")]
    with refused("invalid_rows"):
        read_statement(b"Kwota;Opis\n10,00;FV/1/2027\n")
