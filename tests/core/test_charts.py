from datetime import date
from decimal import Decimal

from core.ui.charts import Chart, Mark, Series, Threshold


def test_a_line_spans_the_plot_between_round_values():
    points = [(date(2027, 1, 1), Decimal(400)), (date(2027, 1, 5), Decimal(440))]
    html = Chart("Price", [Series("BASE", points)], [Threshold("Band", 420)]).html()
    assert 'd="M78.0 220.0h0L586.0 14.0"' in html
    assert 'class="threshold" d="M78 117.0H586"' in html
    assert '<th scope="row">2027-01-05</th><td class="figure">440</td>' in html


def test_bars_stand_on_zero_and_labels_stay_text():
    html = Chart(
        "Fees", [Series("<b>", [("May", 4)], "bars")], marks=[Mark("Top", "May", 4)]
    ).html()
    assert "M302.0 220.0V14.0h60.0V220.0z" in html
    assert "<b>" not in html


def test_a_flat_series_is_drawn_and_an_empty_one_is_named():
    assert "<svg" in Chart("Flat", [Series("a", [(1, 0), (2, 0)], "steps")]).html()
    assert "nothing to draw" in Chart("Empty", [Series("a", [])]).html()
