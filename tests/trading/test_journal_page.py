from tests.helpers import browser
from tests.trading.factories import make_trader, open_instrument, place


def test_a_journal_entry_reads_in_words_and_folds_its_stored_form_away(clock, auditor):
    order = place(make_trader(), open_instrument(), "sell", "400.50", 7)
    page = browser(auditor).get(f"/admin/trading/command/{order.pk}/").text
    read, stored = page.split('class="stored"')

    assert ("400.50" in read, "40050" in read, "40050" in stored) == (True, False, True)
