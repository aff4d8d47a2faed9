import pytest

from membership.identifiers import read_lei, read_regon, read_vat_number
from tests.helpers import refused


@pytest.mark.parametrize(
    ("typed", "country", "stored"),
    [
        ("PL 123-456-32-18", "PL", "1234563218"),
        ("NIP: 123\xa0456 32–18", "PL", "1234563218"),
        ("de 136,695 976", "DE", "DE136695976"),
        ("136695976", "DE", "DE136695976"),
        ("GR 094259216", "GR", "EL094259216"),
        ("ATU 13585627", "AT", "ATU13585627"),
        (" che-107.787.577  mwst", "CH", "CHE-107.787.577 MWST"),
        (" ", "PL", ""),
    ],
)
def test_a_vat_number_is_read_as_people_type_it(typed, country, stored):
    assert read_vat_number(typed, country) == stored


@pytest.mark.parametrize(
    "typed", ["1234567890", "0000000000", "0000002016", "123456321", "DE136695976", "-"]
)
def test_a_wrong_nip_is_refused(typed):
    with refused("invalid_nip"):
        read_vat_number(typed, "PL")


@pytest.mark.parametrize("typed", ["DE136695977", "PL1234563218", "DE"])
def test_an_eu_number_must_be_valid_in_the_country_of_the_seat(typed):
    with refused("invalid_vat_number"):
        read_vat_number(typed, "DE")


def test_a_regon_is_checked_in_both_its_lengths():
    assert read_regon("REGON 123-456-160") == "123456160"
    assert read_regon("12345678512347") == "12345678512347"
    for wrong in ("12349678512347", "000000000", "123456161"):
        with refused("invalid_regon"):
            read_regon(wrong)


def test_an_lei_is_checked():
    assert read_lei("LEI: 2138 00kud8 lajwsq9d15") == "213800KUD8LAJWSQ9D15"
    for wrong in ("213800KUD8LAJWSQ9D16", "98"):
        with refused("invalid_lei"):
            read_lei(wrong)
