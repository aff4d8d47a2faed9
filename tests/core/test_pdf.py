import pytest

from core.pdf import tied, unbroken


@pytest.mark.parametrize(
    "expected",
    [
        "<p>W~terminie i~w~trybie z~§~4 (o~ile trwa)</p>",
        "<li>5~MWh po <b>430,00~PLN</b> od 2027~r., 3 razy</li>",
        '<p class="x a b">Gamma sp. z o.o.</p>',
        "<p>art.~28b ust.~1 lit.~c (pkt~3), podkład. Dalej</p>",
        "<title>Umowa z animatorem</title>",
    ],
)
def test_prose_ties_one_letter_words_and_units_and_leaves_the_rest(expected):
    assert tied(expected.replace("~", " ")) == expected.replace("~", "\N{NO-BREAK SPACE}")


@pytest.mark.parametrize(
    "expected",
    [
        "<td>Opłata od wniosku, [W/34/2026] [(pkt 1.1)]</td>",
        "<p>z sesji [2027-01-12] ([F_TGe24_M-01-27]), kupno/sprzedaż</p>",
        '<a href="x 1/2">plik 0123456789-0123456789-0123456789</a>',
    ],
)
def test_a_number_or_a_code_stays_on_one_line(expected):
    page = "<title>Faktura FV/1/2027</title><body>"
    plain = expected.replace("[", "").replace("]", "")
    marked = expected.replace("[", '<span class="code">').replace("]", "</span>")
    assert unbroken(page + plain) == page + marked
