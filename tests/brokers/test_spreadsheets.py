import pytest

from brokers import selectors
from brokers.models import Engagement
from brokers.services.spreadsheets import MAX_ROWS, load
from core.models import Email, User
from core.tables import TableError
from core.venues import Venue
from tests.brokers.factories import make_broker, make_supervisor
from tests.helpers import api, browser, refused, scan

HEADER = (
    "Imię i nazwisko;Adres e-mail;Rynek;Rola;Telefon;Numer zaświadczenia;"
    "Kwalifikacje sprawdzone;Powód zakończenia"
)
BROKER = '"Żaneta\nŁącka";zaneta@firma.example;OTF;makler nadzorujący;600 000 000;P/1;tak;'
VIEWER = "Jan Widz;jan@firma.example;RIF futures;Obserwator;;;;"


def sheet(*rows):
    return scan("lista.csv", "\r\n".join([HEADER, *rows]).encode("cp1250"))


def ending(user, role="makler"):
    return f"{user.full_name};{user.email};OTF;{role};;;;Odejście"


def test_a_polish_spreadsheet_adds_and_ends_roles_and_twice_changes_nothing(supervisor, terms):
    leaver = make_broker(supervisor.company, Venue.OTF)
    rows = (ending(supervisor), ending(leaver), BROKER, VIEWER)
    assert load(sheet(*rows), actor=supervisor).facts == {"changed": 4, "unchanged": 0}
    assert (
        selectors.supervising_brokers(supervisor.company, "otf").get().full_name == "Żaneta Łącka"
    )
    assert not User.objects.get(pk=leaver.pk).is_active
    assert load(sheet(*rows), actor=supervisor).facts == {"changed": 0, "unchanged": 4}


def test_one_wrong_row_loads_nothing_and_each_fault_has_its_row_and_column(supervisor, terms):
    rows = (
        VIEWER,
        BROKER.replace("tak", "nie"),
        VIEWER,
        "Ktoś;bez-adresu;OTF;MiFID;;;;",
        "Ktoś;nikt@firma.example;OTF;makler;;;;Odejście",
    )
    with pytest.raises(TableError) as caught:
        load(sheet(*rows), actor=supervisor)
    assert [(problem.row, problem.column) for problem in caught.value.problems] == [
        (3, "Kwalifikacje sprawdzone"),
        (4, ""),
        (5, "Adres e-mail"),
        (6, "Adres e-mail"),
    ]
    assert not Email.objects.exists()
    assert not Engagement.objects.filter(full_name="Jan Widz").exists()


def test_a_spreadsheet_is_held_to_the_same_limits_as_the_forms(supervisor, company):
    with refused("last_supervisor"):
        load(sheet(ending(supervisor)), actor=supervisor)
    with refused("not_supervising"):
        load(sheet(VIEWER), actor=make_broker(company))
    with refused("invalid_rows"):
        load(sheet(VIEWER), actor=make_supervisor(company, Venue.OTF))
    with refused("too_many_rows"):
        load(sheet(*[VIEWER] * (MAX_ROWS + 1)), actor=supervisor)
    assert load(sheet(VIEWER), actor=supervisor).facts["changed"] == 1


@pytest.mark.parametrize(("file_format", "language"), [("csv", "pl"), ("xlsx", "en")])
def test_the_downloaded_list_reads_back_unchanged(supervisor, hire, file_format, language):
    hire(position="=1+1", phone="+48 22 000 00 00")
    make_supervisor()
    User.objects.filter(pk=supervisor.pk).update(language=language)
    page = browser(supervisor).get(
        f"/brokers/list.{file_format}", headers={"accept-language": language}
    )
    upload = {"file": scan(f"lista.{file_format}", page.getvalue())}
    reply = api(supervisor).post("/api/v1/imports/register/", upload, format="multipart")
    assert reply.json()["facts"] == {"changed": 0, "unchanged": 8}
