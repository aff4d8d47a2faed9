import hashlib
import io
from datetime import timedelta

import pytest
from django.core.management import call_command

from core.models import Notice
from core.tables import limits, sources
from core.venues import Venue
from membership.models import SanctionsEntry, SanctionsHit, SanctionsImport
from membership.sanctions import lists
from membership.sanctions.names import Index
from membership.services import companies, decisions, screening
from membership.services.sanctions_import import load
from tests.helpers import SYSTEM, refused, warsaw
from tests.membership.applying.factories import Applicant, adopt, reloaded

HEADER = "Nazwa podmiotu;Dane identyfikacyjne podmiotu;Data umieszczenia na liście;"
HEADER += "Data wykreślenia z listy\n"
EU = """<?xml version="1.0" encoding="UTF-8"?><export xmlns="http://eu.europa.ec/fpi/fsd/export">
<sanctionEntity euReferenceNumber="EU.1.1" designationDate="2024-05-06">
<nameAlias wholeName="Юрий ВЫДУМЩИКОВ"/><nameAlias wholeName="Olaf Wlasciciel"/>
<birthdate birthdate="1970-01-02"/><identification number="77-0123 4567"/>
</sanctionEntity></export>"""


def load_list(*rows):
    lines = (row if ";" in row else f"{row};;2024-01-02;" for row in rows)
    return load((HEADER + "\n".join(lines)).encode(), actor=SYSTEM).facts


def matches(listed, name):
    return bool(list(Index([(listed, None)]).find(name)))


@pytest.mark.parametrize(
    ("listed", "name"),
    [
        ("SHEVCHENKO Yuriy Petrovich", "Jurij Szewczenko"),
        ("Юрий ШЕВЧЕНКО", "Iurii Ševčenko"),
        ("KAVALIOU Siarhei", "Siergiej Kowalow"),
        ("MIHAILOV Aleksey", "Alexei Mikhaylov"),
        ("„FANTOM-GAZ” Sp.  z o.o.", "FantomGaz spółka z ograniczoną odpowiedzialnością"),
        ("OOO Fantomgaz", "Fantomgas Polska S.A."),
        ("Mohamed AL ZMYSLI", "Mohammed al-Zmyśli"),
    ],
)
def test_spelling_variants_match(listed, name):
    assert matches(listed, name)


@pytest.mark.parametrize(
    ("listed", "name"),
    [
        ("SHEVCHENKO Yuriy Petrovich", "Anna Szewczenko"),
        ("SHEVCHENKO Yuriy Petrovich", "Jurij Nowak"),
        ("Fantom Energia Sp. z o.o.", "Wiatr Energia Sp. z o.o."),
        ("ABC S.A.", "ABD S.A."),
        ("Fantom LLC", "..."),
    ],
)
def test_a_shared_word_or_legal_form_is_no_match(listed, name):
    assert not matches(listed, name)


def test_the_polish_list_gives_every_spelling_and_number_and_skips_footnotes():
    rows = (
        '"FANTOM Sp. z o.o.\n(obecnie: „Duch” S.A. lub Zjawa)";NIP 123-456-32-18;2022-04-26;\n'
        "[1] Przypis.;;;"
    )
    (entry,) = lists.read_list((HEADER + rows).encode())[1]
    assert (entry.names, entry.numbers) == (
        ["FANTOM Sp. z o.o.", "Duch S.A.", "Zjawa"],
        ["1234563218"],
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_eu_list_gives_every_alias(encoding, monkeypatch):
    monkeypatch.setattr(sources, "CHUNK_BYTES", 23)  # which cuts letters in two
    (entry,) = lists.read_list(f"\n{EU}".encode(encoding))[1]
    assert (entry.reference, entry.numbers) == ("EU.1.1", ["7701234567"])
    assert entry.names == ["Olaf Wlasciciel", "Юрий ВЫДУМЩИКОВ"]


def test_the_eu_list_has_a_size_limit_of_its_own(db, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    monkeypatch.setattr(lists, "MAX_XML_MB", 1)
    largest = EU.encode().ljust(2**20)
    load(largest, actor=SYSTEM)
    assert SanctionsImport.objects.get().sha256 == hashlib.sha256(largest).hexdigest()
    with refused("file_too_large"):
        load(largest + b" ", actor=SYSTEM)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (EU[:-20], "unreadable_file"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "unreadable_file"),
        pytest.param("<a>" * 21 + "</a>" * 21, "unreadable_file", id="deep"),
        ("<export/>", "empty_file"),
        ("a;b\n1;2", "missing_columns"),
    ],
)
def test_a_file_that_is_no_list_delists_nobody(db, content, code):
    load(EU.encode(), actor=SYSTEM)
    with refused(code):
        load(content.encode(), actor=SYSTEM)
    assert SanctionsEntry.objects.listed().count() == 1


def test_the_published_lists_load_and_match(db, shared, clock):
    files = sorted((shared / "data" / "sanctions").iterdir())
    facts = [load(path, actor=SYSTEM).facts for path in files]
    assert [(each["entries"], each["in_force"]) for each in facts] == [(11, 11), (557, 545)]
    for path in files:
        output = io.StringIO()
        call_command("import_sanctions", path, stdout=output)
        assert "New: 0. Changed: 0. No longer in the file: 0." in output.getvalue()

    def is_hit(**names):
        return bool(screening.screen(Applicant(**names).company))

    for owner in ("Dmitrij Michajłow", "Tatyana Bakalchuk", "Igor Setschin", "Aleksiej Biełow"):
        assert is_hit(owner=owner), owner
    assert is_hit(name="Purefert Polska spółka z o.o.")
    assert not is_hit(name="Maga Foods sp. z o.o.", owner="Aleksandra Melniczenko")
    assert not is_hit(name="Polska Energia Obrót S.A.", owner="Anna Kowalska")


def test_filing_screens_the_company_its_owners_its_parent_and_its_numbers(db, clock):
    applicant = Applicant(name="Widmo Handel S.A.")
    number = applicant.company.vat_number
    load_list("WIDMO HANDEL", "WLASCICIEL Olaf", "Zjawa Holding", f"Inna;NIP {number};2024-01-02;")
    assert not SanctionsHit.objects.exists()

    applicant.filed(
        is_in_group=True, parent_name="Zjawa Holding AG", parent_address="X", parent_liability="Y"
    )

    assert set(SanctionsHit.objects.values_list("subject", "screened")) == {
        ("company", "Widmo Handel S.A."),
        ("company", number),
        ("owner", "Olaf Właściciel"),
        ("parent", "Zjawa Holding AG"),
    }


def test_an_entry_matches_until_the_day_it_is_delisted(applicant, clock):
    load_list("WLASCICIEL Olaf;;2024-01-02;2027-01-13")
    clock.move_to(warsaw("2027-01-13 00:00"))
    assert screening.screen(applicant.company) == []
    clock.shift(-timedelta(microseconds=1))
    assert len(screening.screen(applicant.company)) == 1


def test_a_new_list_screens_members_again_and_a_cleared_hit_stays_cleared(applicant, officer):
    applicant.member_of(Venue.OTF)
    assert [load_list("Ktoś Obcy")["hits"], load(EU.encode(), actor=officer).facts["hits"]] == [
        0,
        1,
    ]
    screening.clear(SanctionsHit.objects.get(), reason="Inna data urodzenia.", actor=officer)
    assert load(EU.encode(), actor=officer).facts["hits"] == 0
    assert SanctionsHit.objects.get().state == "cleared"


def test_a_new_owner_or_name_is_screened(applicant, officer):
    company, user = applicant.member_of(Venue.OTF).company, applicant.user
    load_list("Widmo Handel", "DUCHOV Ivan")
    companies.add_owner(company, full_name="Iwan Duchow", citizenship="RU", actor=user)
    change = companies.report_change(company, name="Widmo Handel S.A.", actor=user)
    companies.record_change(change, actor=officer)
    assert SanctionsHit.objects.count() == 2


def test_a_hit_found_after_the_draft_holds_the_grant_until_a_person_clears_it(applicant, officer):
    complete = applicant.complete(Venue.OTF)
    draft = decisions.propose_grant(complete, actor=officer)
    load_list("WLASCICIEL Olaf")
    with refused("sanctions_hit_open"):
        adopt(draft)
    hit = SanctionsHit.objects.get()
    with refused("forbidden"):
        screening.clear(hit, reason="To nie ja.", actor=applicant.user)

    screening.clear(hit, reason="Inna osoba.", actor=officer)
    adopt(draft)

    assert reloaded(complete).state == "granted"
    assert not Notice.objects.filter(company=applicant.company, kind__startswith="sanctions")


def test_a_confirmed_hit_bars_a_grant_until_the_entry_is_delisted(applicant, officer):
    load_list("WLASCICIEL Olaf")
    complete = applicant.member_of(Venue.OTF).complete(Venue.OTF)
    hit = screening.confirm(SanctionsHit.objects.get(), reason="Ta sama osoba.", actor=officer)
    assert Notice.objects.filter(kind="sanctions.confirmed", role="board").exists()
    with refused("sanctioned"):
        decisions.propose_grant(complete, actor=officer)
    with refused("hit_confirmed"):
        screening.clear(hit, reason="Jednak nie.", actor=officer)

    assert load_list("Ktoś Obcy")["dropped"] == 1

    assert decisions.propose_grant(complete, actor=officer).state == "draft"
