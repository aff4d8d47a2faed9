import pytest

from core.citations import in_full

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
