import pytest

from core.citations import cites, in_full

OTF = "Regulaminu obrotu Zorganizowanej Platformy Obrotu"
SZO = "Szczegółowych zasad obrotu Rynku Instrumentów Finansowych"


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("SZO §43.1", f"§ 43 ust. 1 {SZO}"),
        ("OTF §50.4a", f"§ 50 ust. 4 lit. a {OTF}"),
        ("OTF §90–93", f"§ 90–93 {OTF}"),
        ("OTF §1, §2.3, §63a; SZO §2", f"§ 1, § 2 ust. 3 i § 63a {OTF}; § 2 {SZO}"),
        ("art. 106e ustawy, na OTF", "art. 106e ustawy, na OTF"),
    ],
)
def test_a_short_citation_is_written_out_in_official_polish(short, full):
    assert in_full(short).replace("\N{NO-BREAK SPACE}", " ") == full


@pytest.mark.parametrize(
    ("wanted", "is_cited"),
    [
        ("SZO §43", True),
        ("szo § 43 ust. 1", True),
        ("43.1", True),
        ("§46", True),
        ("RIF §16.8 lit. l", True),
        ("SZO §45.2", True),
        ("SZO §4", False),
        ("SZO §43.2", False),
        ("OTF §43", False),
        ("RIF 2015 §16", False),
        ("RIF 2021 §16.8m", False),
        ("opłaty", False),
    ],
)
def test_a_place_is_found_by_its_numbers_not_by_its_digits(wanted, is_cited):
    assert cites("SZO §43.1, §45–47 oraz RIF 2021 §16.8l", wanted) is is_cited
