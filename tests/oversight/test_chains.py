from datetime import timedelta
from io import StringIO

import pgtrigger
import pytest
from django.core.management import CommandError, call_command
from django.db import InternalError, ProgrammingError, transaction
from django.utils.translation import gettext_lazy as _

from core import audit
from core.errors import Forbidden
from core.models import AuditEntry, Document, FeedEvent
from core.services import documents
from oversight import chains
from oversight.models import ChainHead, ChainLink
from oversight.services import chains as keeping
from oversight.tasks.chains import extend_chains, publish_chain_head
from tests.helpers import START, SYSTEM, at_once, warsaw
from tests.trading.factories import make_trade, open_instrument, send
from trading.models import Command, Trade

AUDIT_LINKS = ChainLink.objects.filter(chain="audit").order_by("position")


def verify():
    out = StringIO()
    call_command("verify", stdout=out)
    return out.getvalue()


def note(**details):
    return audit.record("test.note", _("Done."), actor=SYSTEM, **details)


def keep_pdf():
    file = {"filename": "a.pdf", "media_type": "application/pdf", "about": None, "roles": ()}
    return documents.store(b"%PDF-1.7 kara 100", kind="resolution", title="Uchwała", **file)


@pytest.fixture
def entries(db, clock):
    """Three entries under the head of 12 January."""
    made = [note(number=number) for number in range(3)]
    clock.move_to(warsaw("2027-01-13 00:00:10"))
    publish_chain_head()
    return made


def test_an_altered_trade_audit_row_and_pdf_are_each_caught(db, clock):
    trade, entry, pdf = make_trade(open_instrument()), note(), keep_pdf()
    extend_chains()
    assert "1 files match their hashes" in verify()

    with pgtrigger.ignore():
        Trade.objects.update(price=401)
        AuditEntry.objects.filter(pk=entry.pk).update(actor="Ktoś inny")
    with pdf.file.storage.open(pdf.file.name, "wb") as file:
        file.write(b"%PDF-1.7 kara 900")

    with pytest.raises(CommandError) as caught:
        verify()
    assert caught.value.returncode == 1
    assert str(caught.value).splitlines() == [
        f"Trade {trade.number} has price 401.00, but the journal gives 400.00.",
        f"Audit entry {entry.pk} has changed since the chain audit took it in.",
        f"Document {pdf.pk} (Uchwała) has a file that differs from its SHA-256.",
    ]


def test_a_journal_entry_altered_where_no_replay_looks_is_caught(db, clock):
    order = make_trade(open_instrument()).buy_order
    waiting = send(order.placed_by, order.instrument, "buy", "399.00")
    extend_chains()
    assert ChainLink.objects.filter(chain="journal.tge24").count() == (
        Command.objects.filter(market="tge24").exclude(pk=waiting.pk).count()
    )
    with pgtrigger.ignore():
        Command.objects.filter(pk=order.pk).update(process="somebody")
    with pytest.raises(CommandError, match=f"Journal entry {order.pk} has changed since"):
        verify()


def test_a_file_that_is_lost_or_swapped_with_its_hash_is_caught(db):
    pdf = keep_pdf()
    extend_chains()
    pdf.file.storage.delete(pdf.file.name)
    with pgtrigger.ignore():
        Document.objects.update(sha256="f" * 64)
    with pytest.raises(CommandError, match=f"Document {pdf.pk} has changed(.|\n)*no readable file"):
        verify()


def remove_entry(entry):
    AuditEntry.objects.filter(pk=entry.pk).delete()


def remove_with_link(entry):
    remove_entry(entry)
    AUDIT_LINKS.filter(key=entry.pk).delete()


def cut_off(entry):
    AUDIT_LINKS.filter(key__gte=entry.pk).delete()
    AuditEntry.objects.filter(pk__gte=entry.pk).delete()


def alter_with_link(entry):
    AuditEntry.objects.filter(pk=entry.pk).update(action="other")
    line = chains.line_of(chains.AUDIT.rows([entry.pk])[entry.pk])
    AUDIT_LINKS.filter(key=entry.pk).update(record_hash=chains.sha256(line))


def alter_and_chain_anew(entry):
    AuditEntry.objects.filter(pk=entry.pk).update(action="other")
    AUDIT_LINKS.delete()


def alter_head(entry):
    ChainHead.objects.update(chains={})


def backdate(entry):
    AuditEntry.objects.create(at=START - timedelta(days=1), action="late", summaries={})


@pytest.mark.parametrize(
    ("tamper", "named"),
    [
        (remove_entry, "Audit entry with id {} is in the chain audit, but is no longer stored"),
        (remove_with_link, "The chain audit has lost its link 2"),
        (cut_off, "The chain audit is shorter than was published for 2027-01-12"),
        (alter_with_link, "Audit entry {} breaks the chain audit at link 2"),
        (alter_and_chain_anew, "is not as published for 2027-01-12"),
        (alter_head, "The head for 2027-01-12 does not follow"),
        (backdate, "is dated before 2027-01-12, whose head lacks it"),
    ],
)
def test_covering_ones_tracks_is_caught_too(entries, tamper, named):
    with pgtrigger.ignore():
        tamper(entries[1])
    if tamper in (alter_and_chain_anew, backdate):
        extend_chains()
    with pytest.raises(CommandError, match=named.format(entries[1].pk)):
        verify()


def test_links_and_heads_never_change(entries):
    for model in (ChainLink, ChainHead):
        with pytest.raises((InternalError, ProgrammingError)), transaction.atomic():
            model.objects.update(digest="0")


def test_the_hashed_form_of_a_record_is_fixed_for_ever():
    line = chains.line_of({"b": "żółć\n", "a": START, "c": {"y": None, "x": 1}})
    assert line == '{"a":"2027-01-12T11:00:00.000000+00:00","b":"żółć\\n","c":{"x":1,"y":null}}'


def test_an_entry_that_commits_after_a_higher_id_joins_the_chain_later(db, clock, monkeypatch):
    def commit(number):
        return AuditEntry.objects.create(id=number, action="test", summaries={})

    monkeypatch.setattr(chains, "CHUNK", 2)
    for batch in ([50_001, 50_003, 50_004], [50_002], [7]):
        list(map(commit, batch))
        extend_chains()
    assert [link.key for link in AUDIT_LINKS.all()] == [50_001, 50_003, 50_004, 50_002]

    clock.shift(timedelta(days=1))
    assert keeping.publish_head(actor=SYSTEM).chains["audit"]["position"] == 5
    assert "audit: 5 links verified, 1 records not yet linked" in verify()


def test_each_warsaw_day_gets_one_head_which_covers_the_one_before(entries, clock, auditor):
    clock.move_to(warsaw("2027-01-13 23:59:59"))
    publish_chain_head()
    clock.shift(1)
    publish_chain_head()

    second, first = ChainHead.objects.all()
    assert (str(first.day), str(second.day)) == ("2027-01-12", "2027-01-13")
    assert (first.previous, second.previous) == (chains.ORIGIN, first.digest)
    assert first.chains == {"audit": {"position": 3, "digest": AUDIT_LINKS.all()[2].digest}}
    told = FeedEvent.objects.filter(kind="chain.head", company=None).order_by("id")
    assert [event.data["digest"] for event in told] == [first.digest, second.digest]
    assert f"2 daily heads verified; the last is {second.digest}" in verify()
    with pytest.raises(Forbidden):
        keeping.publish_head(actor=auditor)


@pytest.mark.django_db(transaction=True)
def test_two_workers_make_one_chain_and_one_head_while_others_write():
    for number in range(20):
        note(number=number)
    at_once(publish_chain_head, publish_chain_head, extend_chains, note)
    extend_chains()
    assert ChainHead.objects.count() == 1
    assert "audit: 22 links verified, 0 records" in verify()
