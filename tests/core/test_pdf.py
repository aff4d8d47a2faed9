import pytest

from core.pdf import tied


@pytest.mark.parametrize(
    "expected",
    [
        "<p>W~terminie i~w~trybie z~§~4 (o~ile trwa)</p>",
        "<li>5~MWh po <b>430,00~PLN</b> od 2027~r., 3 razy</li>",
        '<p class="x a b">Gamma sp. z o.o.</p>',
        "<title>Umowa z animatorem</title>",
    ],
)
def test_prose_ties_one_letter_words_and_units_and_leaves_the_rest(expected):
    assert tied(expected.replace("~", " ")) == expected.replace("~", "\N{NO-BREAK SPACE}")
