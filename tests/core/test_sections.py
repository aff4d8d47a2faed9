from decimal import Decimal

from django.contrib.auth.models import AnonymousUser

from core.ui.sections import table


def test_only_a_column_of_numbers_is_aligned_as_figures():
    rows = [("a", Decimal("1.50"), True, None), (2, None, False, None), ("c", 3, True, None)]
    columns = [(str(place), lambda row, place=place: row[place]) for place in range(4)]

    headings = table("", rows, columns, AnonymousUser()).data["headings"]

    assert [heading.is_of_numbers for heading in headings] == [False, True, False, False]
