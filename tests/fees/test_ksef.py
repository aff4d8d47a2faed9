from datetime import timedelta

import pytest

from core.models import AuditEntry, Document, Email, Notice
from core.services.documents import content_of
from core.ui.navigation import tasks_of
from fees import tasks
from fees.models import Invoice, KsefSubmission
from fees.services import invoices
from fees.services.ksef import send_to_ksef
from tests.fees.factories import make_buyer, make_invoice
from tests.helpers import api, make_user, pdf_text, refused

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]


def swept(invoice, clock=None, **later):
    if clock:
        clock.shift(timedelta(**later))
    tasks.exchange_with_ksef()
    return KsefSubmission.objects.get(invoice=invoice)


def test_nothing_is_sent_until_the_credentials_are_set(ksef, settings, finance):
    token, settings.KSEF_TOKEN = settings.KSEF_TOKEN, ""
    invoice = make_invoice()
    tasks.exchange_with_ksef()
    assert ksef.requests == []
    with refused("ksef_off"):
        send_to_ksef(invoice, actor=finance)

    settings.KSEF_TOKEN = token
    reply = api(finance).post(f"/api/v1/invoices/{invoice.pk}/send/")
    assert reply.json()["ksef"]["state"] == "waiting"
    assert swept(invoice).state == "accepted"
    with refused("already_sent"):
        send_to_ksef(invoice, actor=finance)


def test_an_accepted_invoice_has_its_number_and_receipt_and_only_then_is_mailed(ksef):
    member = make_user(company=make_buyer())
    invoice = make_invoice(member.company)
    assert not Email.objects.exists()

    submission = swept(invoice)
    (stored,) = ksef.accepted.values()
    assert stored["xml"] == content_of(invoice.xml)
    assert submission.ksef_number == stored["number"]
    assert stored["number"].encode() in content_of(submission.receipt)
    text = pdf_text(submission.pdf)
    assert stored["number"] in text
    assert "OFFLINE" not in text
    assert set(Email.objects.get(to=member.email).attachments.all()) == {
        submission.pdf,
        invoice.xml,
    }
    assert AuditEntry.objects.get(action="ksefsubmission.accept").actor == "system (billing)"
    assert ksef.requests[-1].endswith("/close")
    shown = api(member).get(f"/api/v1/invoices/{invoice.pk}/").json()
    assert shown["pdf"].endswith(f"/{submission.pdf_id}/file/")

    asked = len(ksef.requests)
    tasks.exchange_with_ksef()
    assert len(ksef.requests) == asked


def test_a_duplicate_after_a_lost_reply_means_that_the_first_send_succeeded(ksef, clock):
    invoice = make_invoice()
    ksef.faults.add("lose_reply")
    assert swept(invoice).state == "waiting"
    assert len(ksef.accepted) == 1

    submission = swept(invoice, clock, minutes=1)
    (stored,) = ksef.accepted.values()
    assert [sent["status"]["code"] for sent in ksef.sent.values()] == [200, 440]
    assert (submission.state, submission.ksef_number) == ("accepted", stored["number"])
    assert Document.objects.filter(kind="invoice.receipt").count() == 1


def test_a_duplicate_of_another_document_with_our_number_is_a_rejection(ksef):
    invoice = make_invoice()
    identity = (invoice.seller["nip"], "VAT", invoice.number)
    ksef.accepted[identity] = {"number": "other", "session": "earlier", "xml": b"<other/>"}
    submission = swept(invoice)
    assert (submission.state, submission.ksef_number) == ("rejected", "")
    assert submission.last_error.startswith("440")


def test_an_invoice_still_being_processed_is_asked_about_and_not_sent_again(ksef, clock):
    invoice = make_invoice()
    ksef.faults.add("slow")
    assert swept(invoice).state == "sent"
    assert swept(invoice, clock, seconds=5).state == "accepted"
    assert len(ksef.sent) == 1


def test_a_busy_ksef_is_left_alone_for_as_long_as_it_asks(ksef, clock):
    first, second = make_invoice(), make_invoice()
    ksef.faults.add("busy")
    assert swept(first).failures == 1
    assert swept(second, clock, seconds=119).state == "waiting"
    assert swept(first, clock, seconds=2).state == swept(second).state == "accepted"


def test_a_fault_of_ksef_itself_is_tried_again(ksef, clock):
    invoice = make_invoice()
    ksef.faults.add("internal_error")
    assert swept(invoice).state == "waiting"
    assert swept(invoice, clock, minutes=1).state == "accepted"


def test_a_rejection_goes_to_finance_who_can_send_again(ksef, clock, finance):
    invoice = make_invoice()
    ksef.faults.add("reject")
    assert swept(invoice, clock, days=1).state == swept(invoice, clock, days=1).state == "rejected"
    assert "450" in Notice.objects.get(role="finance").body
    assert any(invoice.number in str(task.label) for task in tasks_of(finance))

    with refused("forbidden"):
        send_to_ksef(invoice, actor=make_user(company=invoice.company))
    send_to_ksef(invoice, actor=finance)
    assert swept(invoice).state == "accepted"


def test_a_wrong_token_sends_nothing_and_soon_shows_as_a_task(ksef, clock, settings, finance):
    settings.KSEF_TOKEN = "mistyped"
    invoice = make_invoice()
    for _ in range(3):
        submission = swept(invoice, clock, hours=1)
    assert (submission.state, ksef.sent) == ("waiting", {})
    assert "mistyped" not in submission.last_error
    assert any(invoice.number in str(task.label) for task in tasks_of(finance))


def test_a_correction_waits_for_its_invoices_ksef_number_and_quotes_it(ksef, finance):
    invoice = make_invoice()
    with refused("awaiting_ksef"):
        invoices.correct_to_zero(invoice, reason="błędny NIP", rebill=False, actor=finance)
    number = swept(invoice).ksef_number
    invoice = Invoice.objects.get(pk=invoice.pk)
    correction = invoices.correct_to_zero(invoice, reason="błędny NIP", rebill=False, actor=finance)
    assert f"<NrKSeFFaKorygowanej>{number}<".encode() in content_of(correction.xml)
    assert swept(correction).state == "accepted"
