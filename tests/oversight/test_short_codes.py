from datetime import date

import pytest
from django.core import serializers
from django.core.files.uploadedfile import SimpleUploadedFile

from core.models import AuditEntry
from core.roles import Role
from oversight.long_codes import LongCode, read_long_code
from oversight.models import ShortCode
from oversight.services import short_codes
from tests.helpers import api, browser, make_user, refused
from tests.oversight.report_factories import LEI, PESEL, define_person, make_keeper
from tests.trading.factories import make_trader

ROUTES = "/api/v1/short-codes/"


@pytest.fixture
def supervisor(db, clock):
    return make_trader()


@pytest.fixture
def keeper(supervisor):
    return make_keeper(supervisor.company)


@pytest.fixture
def person(keeper):
    return define_person(keeper, "K1", first_name="Żaneta", surname="Próbna")


def readings():
    return AuditEntry.objects.filter(action="personal_data.read")


def upload(user, content, name="kody.csv"):
    file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
    return api(user).post("/api/v1/imports/short-codes/", {"file": file}, format="multipart")


@pytest.mark.parametrize(
    ("holder", "typed", "read"),
    [
        ("person", "pl 440514 01359", LongCode(PESEL, birth_date="1944-05-14")),
        ("person", "PL123-456-32-18", LongCode("PL1234563218")),
        ("person", "DE19800101ERIKAMUST#", LongCode("DE19800101ERIKAMUST#")),
        ("entity", LEI.lower(), LongCode(LEI)),
        ("algorithm", " vwap-2 ", LongCode("vwap-2")),
    ],
)
def test_a_long_code_is_read_as_people_type_it(holder, typed, read):
    assert read_long_code(holder, typed, "", "", None) == read


@pytest.mark.parametrize(
    ("holder", "typed", "born", "code"),
    [
        ("person", "PL44051401358", None, "invalid_long_code"),
        ("person", "PL0000000000", None, "invalid_long_code"),
        ("person", "44051401359", None, "invalid_long_code"),
        ("person", "QQ123", None, "invalid_long_code"),
        ("person", PESEL, date(1944, 5, 15), "invalid_birth_date"),
        ("entity", LEI[:-2] + "00", None, "invalid_long_code"),
        ("entity", LEI, date(1944, 5, 14), "invalid_holder"),
    ],
)
def test_a_wrong_long_code_is_refused_without_being_quoted(holder, typed, born, code):
    with refused(code) as caught:
        read_long_code(holder, typed, "", "", born)

    assert typed not in str(caught.value)


def test_a_code_is_defined_once_and_the_fixed_ones_never(keeper, person):
    with refused("code_taken"):
        define_person(keeper, "K1")
    with refused("reserved_code"):
        define_person(keeper, "Out of firm")
    assert define_person(make_keeper(make_trader().company), "K1").pk != person.pk


def test_no_table_list_or_page_holds_a_person_in_the_clear(keeper, person):
    dumped = serializers.serialize("python", [*AuditEntry.objects.all(), ShortCode.objects.get()])
    pages = [browser(keeper).get(url) for url in ("/mifid/codes/", person.get_absolute_url())]
    stored = bytes(ShortCode.objects.get().personal_data).decode("latin-1")

    for text in (str(dumped), stored, api(keeper).get(ROUTES).text, *(p.text for p in pages)):
        assert PESEL not in text
        assert "aneta" not in text
    assert not readings().exists()


def test_only_the_keeper_and_knf_read_a_person_and_each_reading_is_logged(
    keeper, person, supervisor, auditor, board
):
    knf, route = make_user(Role.KNF), f"{ROUTES}{person.pk}/long-code/"
    stranger = make_keeper(make_trader().company)

    for user, status in ((supervisor, 403), (auditor, 403), (board, 403), (stranger, 404)):
        assert api(user).get(route).status_code == status
    assert api(keeper).get(route).json()["surname"] == "Próbna"
    assert PESEL in browser(keeper).post(f"{person.get_absolute_url()}reveal/").text
    assert PESEL in browser(knf).post(f"/admin/oversight/shortcode/{person.pk}/reveal/").text

    assert [entry.user for entry in readings().order_by("id")] == [keeper, keeper, knf]
    log = "/api/v1/personal-data-readings/"
    counts = [len(api(u).get(log).json()["results"]) for u in (auditor, supervisor, stranger)]
    assert counts == [3, 2, 0]
    assert knf.full_name in browser(auditor).get("/mifid/readings/").text


def test_a_supervising_broker_sees_the_codes_but_changes_none(supervisor, person):
    body = {"holder": "algorithm", "long_code": "A"}

    assert [each["code"] for each in api(supervisor).get(ROUTES).json()["results"]] == ["K1"]
    assert api(supervisor).post(ROUTES, body | {"code": "A"}).status_code == 403
    assert api(supervisor).post(f"{ROUTES}{person.pk}/redefine/", body).status_code == 403
    assert api(supervisor).post(f"{ROUTES}{person.pk}/withdraw/").status_code == 403
    assert upload(supervisor, "code,holder,long_code\nA,algorithm,A\n").status_code == 403
    assert browser(supervisor).get("/mifid/codes.csv").status_code == 403
    assert api(make_user(company=supervisor.company)).get(ROUTES).json()["results"] == []


def test_withdrawing_a_code_erases_the_person_and_frees_the_code(keeper, person):
    pages = browser(keeper)

    assert pages.post(f"{person.get_absolute_url()}withdraw/", follow=True).status_code == 200
    pages.post("/mifid/codes/new/", {"code": "K1", "holder": "entity", "long_code": LEI})

    stored = ShortCode.objects.order_by("id")
    assert [(bytes(each.personal_data), each.long_code) for each in stored] == [
        (b"", ""), (b"", LEI),
    ]  # fmt: skip
    with refused("wrong_state"):
        short_codes.withdraw(person, actor=keeper)


def test_a_polish_spreadsheet_adds_and_changes_codes(keeper, person):
    text = f"Kod krótki;Rodzaj;Kod długi\nK1;LEI;{LEI}\nA1;algorytm;VWAP\nM1;osoba;{PESEL}\n"

    reply = upload(keeper, text.encode("cp1250"))

    assert reply.json()["facts"] == {"added": 2, "changed": 1, "unchanged": 0}
    assert {each.code: each.meaning().long_code for each in ShortCode.objects.all()} == {
        "K1": LEI, "A1": "VWAP", "M1": PESEL,
    }  # fmt: skip


def test_a_spreadsheet_with_a_wrong_row_loads_nothing(keeper):
    reply = upload(keeper, "code,holder,long_code\nA,algorithm,X\nB,entity,123\nA,algorithm,Y\n")

    problems = [(each["row"], each["column"]) for each in reply.json()["problems"]]
    assert problems == [(3, "long_code"), (4, "code")]
    assert not ShortCode.objects.exists()


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_download_is_logged_and_reads_back_unchanged(keeper, person, file_format):
    short_codes.define(code="=007", holder="algorithm", long_code="+1", actor=keeper)

    content = api(keeper).get(f"{ROUTES}file/?file_format={file_format}").getvalue()

    reply = upload(keeper, content, f"codes.{file_format}")
    assert reply.json()["facts"] == {"added": 0, "changed": 0, "unchanged": 2}
    assert readings().count() == 1
