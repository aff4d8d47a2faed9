import pytest

from core.models import Company
from core.search import matching
from core.services import documents
from tests.helpers import browser, make_company, make_user

pytestmark = pytest.mark.django_db
FIELDS = ["name", "vat_number", "id", "=code", "users__full_name"]


@pytest.fixture
def company():
    make_company("Inna Spółka S.A.", vat_number="5555555555", code="INNA")
    return make_company("Łódzka Żarówka S.A.", vat_number="1234563218", code="LZ")


@pytest.mark.parametrize(
    "text",
    ["łódzka", "LODZKA", "zarówka lodz", "1234563218", "123-456-32-18", "PL 123 456 32 18", "lz"],
)
def test_a_record_is_found_however_its_words_and_numbers_are_typed(company, text):
    assert list(matching(Company.objects.all(), FIELDS, text)) == [company]


@pytest.mark.parametrize("text", ["łódzka inna", "%", "_", "9" * 30, "²"])
def test_every_word_must_match_and_none_is_a_pattern(company, text):
    assert not matching(Company.objects.all(), FIELDS, text)


def test_a_record_with_two_matching_people_is_found_once(company):
    for name in ("Anna Gęś", "Jan Gęś"):
        make_user(company=company, full_name=name)

    assert list(matching(Company.objects.all(), FIELDS, "ges")) == [company]


def test_the_search_page_finds_only_what_the_user_may_read(company, auditor):
    documents.store(
        b"a",
        kind="test",
        title="Żółta teczka",
        filename="a.csv",
        media_type="text/csv",
        about=None,
        roles=(),
        company=company,
    )

    def finds(user):
        return "Żółta teczka" in browser(user).get("/search/?q=zolta").text

    assert finds(make_user(company=company))
    assert finds(auditor)
    assert not finds(make_user())
