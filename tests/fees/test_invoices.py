import base64
import io
from datetime import date, timedelta
from decimal import Decimal
from xml.etree.ElementTree import fromstring

import pgtrigger
import pytest
from django.db import DatabaseError, transaction
from pypdf import PdfReader

from core.models import Email
from core.services import appeals
from core.services.documents import content_of
from core.verifying import Difference
from fees import tasks
from fees.ksef import fa3
from fees.models import Charge, Invoice, InvoiceLine
from fees.services import invoices
from fees.verification import invoices_add_up
from tests.brokers.factories import make_contact
from tests.fees.factories import balance, bill, make_buyer, make_invoice, pay
from tests.helpers import SYSTEM, api, at_once, browser, make_user, pdf_text, refused, warsaw
from tests.membership.factories import make_member
from tests.membership.standing_factories import make_fine

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]


def field(invoice, path):
    return fromstring(content_of(invoice.xml)).findtext(".//{*}" + path.replace("/", "/{*}"))


@pytest.mark.parametrize(("lines", "vat"), [(["10.02"] * 3, "6.91"), (["1.50"], "0.35")])
def test_vat_is_reckoned_on_the_net_total_half_up(lines, vat):
    invoice = make_invoice(None, *lines)
    assert invoice.lines.count() == len(lines)
    assert str(invoice.vat) == field(invoice, "P_14_1") == vat


def test_the_pdf_has_what_the_vat_act_requires_and_the_link_of_its_xml(settings):
    buyer = make_buyer("Zażółć <b>gęślą</b> & jaźń S.A.", street="ul. Długa 5")
    invoice = make_invoice(buyer, "1234.50")
    text = pdf_text(invoice.pdf)
    required = [
        "Faktura FV/1/2027", "Data wystawienia 2027-01-12", "okres od 2027-01-01 do 2027-01-12",
        settings.OPERATOR["name"], f"NIP {settings.OPERATOR['nip']}", buyer.name, "ul. Długa 5",
        "NIP 1234563218", "1 szt. 1 234,50 1 234,50 23%", "1 234,50 283,94 1 518,44",
        "Termin płatności 2027-01-26", "OFFLINE",
    ]  # fmt: skip
    assert [part for part in required if part not in text] == []
    (link,) = PdfReader(io.BytesIO(content_of(invoice.pdf))).pages[0]["/Annots"]
    digest = base64.urlsafe_b64encode(bytes.fromhex(invoice.xml.sha256)).decode().rstrip("=")
    assert link["/A"]["/URI"].endswith(f"/invoice/{settings.OPERATOR['nip']}/12-01-2027/{digest}")


def test_the_xml_has_no_byte_order_mark_and_no_control_characters():
    invoice = make_invoice(make_buyer("\ufeffAlfa\x0b\x01 <&>\r\n\x85Beta"))
    assert content_of(invoice.xml).startswith(b"<?xml")
    assert field(invoice, "Podmiot2/DaneIdentyfikacyjne/Nazwa") == "Alfa <&> Beta"


@pytest.mark.parametrize(
    ("country", "number", "expected"),
    [
        ("DE", "DE 136 695 976", {"KodUE": "DE", "NrVatUE": "136695976", "P_12": "np II"}),
        ("GR", "094259216", {"KodUE": "EL", "NrVatUE": "094259216", "P_13_9": "100.00"}),
        ("CH", "CHE-107.787.577", {"NrID": "CHE-107.787.577", "P_13_8": "100.00", "P_12": "np I"}),
    ],
)
def test_a_buyer_abroad_pays_no_polish_vat(country, number, expected):
    invoice = make_invoice(make_buyer(country=country, vat_number=number))
    assert (invoice.vat, invoice.gross, field(invoice, "P_14_1")) == (0, 100, None)
    assert {name: field(invoice, name) for name in expected} == expected
    assert field(invoice, "P_18") == "1"
    if country == "DE":
        text = pdf_text(invoice.pdf)
        assert "Odwrotne obciążenie" in text
        assert "VAT UE DE136695976" in text


def test_an_invoice_that_fails_the_schema_is_not_issued_and_takes_no_number():
    with refused("invalid_fa3") as caught:
        make_invoice(make_buyer(vat_number="123"))
    assert "NIP" in str(caught.value)
    with refused("no_address"):
        make_invoice(make_buyer(street=""))
    assert make_invoice().number == "FV/1/2027"


def test_the_ministrys_examples_pass_our_validation(shared):
    examples = list((shared / "data/ksef").glob("*.xml"))
    assert len(examples) == 4
    for example in examples:
        fa3.validate(example.read_bytes())


def test_half_past_midnight_on_new_years_day_belongs_to_the_new_year(clock):
    clock.move_to(warsaw("2026-12-31 23:30"))
    assert make_invoice().number == "FV/1/2026"
    clock.shift(timedelta(hours=1))
    invoice = make_invoice()
    assert (invoice.number, invoice.issued_on) == ("FV/1/2027", date(2027, 1, 1))


@pytest.mark.django_db(transaction=True)
def test_twenty_invoices_at_once_with_one_rolled_back_are_numbered_1_to_19():
    buyers = [make_buyer(vat_number="123" if place == 7 else "1234563218") for place in range(20)]
    at_once(*(lambda buyer=buyer: make_invoice(buyer) for buyer in buyers))
    numbers = list(Invoice.objects.order_by("id").values_list("number", flat=True))
    assert numbers == [f"FV/{number}/2027" for number in range(1, 20)]


@pytest.mark.parametrize(
    "change",
    [
        lambda invoice: Invoice.objects.update(due_on=date(2030, 1, 1)),
        lambda invoice: Invoice.objects.all()._raw_delete("default"),
        lambda invoice: invoice.lines.update(description="inna"),
        lambda invoice: InvoiceLine.objects.create(
            invoice=invoice, position=2, quantity=1, unit_price=1, net=1
        ),
        lambda invoice: invoice.charges.update(invoice=None),
        lambda invoice: invoice.charges.all().delete(),
    ],
)
def test_postgres_keeps_an_issued_invoice_frozen(change):
    invoice = make_invoice()
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        change(invoice)


def test_verify_names_an_invoice_whose_charge_was_altered():
    invoice = make_invoice()
    assert invoices_add_up().startswith("1 invoices")
    with pgtrigger.ignore("fees.Charge:as_accrued", "fees.Charge:frozen_once_billed"):
        Charge.objects.update(net=99, unit_price=99)
    with pytest.raises(Difference, match=invoice.number):
        invoices_add_up()


def test_an_invoice_goes_to_the_contact_persons_with_its_files():
    company = make_member(vat_number="1234563218")
    contact = make_contact(company)
    make_user(company=company)
    invoice = make_invoice(company)
    email = Email.objects.get(subject__contains=invoice.number)
    assert email.to == contact.email
    assert set(email.attachments.all()) == {invoice.pdf, invoice.xml}
    assert "PL14 9999 9999 0000 0000 0000 0001" in email.body


def test_a_correction_to_zero_validates_and_frees_the_payment_for_the_new_invoice(finance):
    company = make_buyer("Stara Nazwa S.A.")
    invoice = make_invoice(company, "10.02", "10.02", "10.02")
    pay("36.97", invoice.number)
    company.name = "Nowa Nazwa S.A."
    company.save()

    body = {"reason": "błędne dane nabywcy", "rebill": True}
    route = f"/api/v1/invoices/{invoice.pk}/correct/"
    assert api(make_user(company=company)).post(route, body).status_code == 403
    correction = Invoice.objects.get(pk=api(finance).post(route, body).json()["id"])
    assert (correction.number, correction.gross) == ("FK/1/2027", -invoice.gross)
    assert correction.buyer["name"] == "Stara Nazwa S.A."
    assert [field(correction, name) for name in ("P_15", "NrKSeFN")] == ["-36.97", "1"]
    assert "Po korekcie 0,00 0,00 0,00" in pdf_text(correction.pdf)
    assert balance(invoice).status == "nothing_due"
    assert api(finance).post(route, body).json()["code"] == "nothing_to_invoice"

    again = balance(bill()[company])
    assert (again.buyer["name"], again.gross) == ("Nowa Nazwa S.A.", Decimal("36.97"))
    assert again.status == "paid"
    invoices_add_up()


def test_one_line_is_lowered_and_then_withdrawn_while_the_others_stand(finance):
    invoice = make_invoice(None, "100.00", "40.00")
    position = invoice.lines.get(net=100).position

    def correct(document, position, price):
        body = {"position": position, "unit_price": price, "reason": "rabat"}
        return api(finance).post(f"/api/v1/invoices/{document}/correct-line/", body).json()

    for price in ("100", "120", "-1"):
        assert correct(invoice.pk, position, price)["code"] == "price_not_lower"
    assert correct(invoice.pk, 3, "0")["code"] == "unknown_line"
    first = correct(invoice.pk, position, "60")
    assert [line["net"] for line in first["lines"]] == ["60.00", "-100.00"]
    assert (first["gross"], balance(invoice).outstanding) == ("-49.20", Decimal(123))
    assert correct(invoice.pk, position, "50")["code"] == "line_corrected"

    form = {"position": 1, "unit_price": "0,00", "reason": "opłata nienależna"}
    browser(finance).post(f"/admin/fees/invoice/{first['id']}/correct-line/", form)
    assert (invoice.corrections.count(), balance(invoice).outstanding) == (2, Decimal("49.20"))
    invoices.correct_to_zero(invoice, reason="całość", rebill=False, actor=finance)
    assert balance(invoice).status == "nothing_due"
    invoices_add_up()


def notes():
    tasks.charge_events()
    tasks.issue_debit_notes()
    return list(Invoice.objects.filter(kind="debit_note"))


def test_a_fine_gets_one_debit_note_without_vat_once_it_is_final(clock, finance):
    company = make_member()
    make_fine(company, "5000.00")
    assert notes() == []
    clock.shift(timedelta(days=10))
    notes()
    (note,) = notes()
    assert (note.number, note.vat, note.gross, note.xml) == ("NO/1/2027", 0, 5000, None)
    assert "Nota obciążeniowa NO/1/2027" in pdf_text(note.pdf)
    assert api(finance).get("/api/v1/invoices/").json()["results"] == []
    assert api(finance).get("/api/v1/debit-notes/").json()["results"][0]["gross"] == "5000.00"
    with refused("not_correctable"):
        invoices.correct_to_zero(note, reason="pomyłka", rebill=False, actor=SYSTEM)


@pytest.mark.parametrize("overturn", [True, False])
def test_a_debit_note_is_held_while_the_fine_is_under_appeal(clock, council, overturn):
    company = make_member()
    fine = make_fine(company)
    appeal = appeals.file(fine.resolution, grounds="Bez winy.", actor=make_user(company=company))
    clock.shift(timedelta(days=20))
    assert notes() == []
    appeals.decide(appeal, overturn=overturn, reasons="Po rozpatrzeniu.", actor=council)
    assert len(notes()) == (0 if overturn else 1)
