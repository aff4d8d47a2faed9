from core.models import Company
from core.ui import paging
from tests.helpers import make_company


def test_a_long_list_is_counted_only_a_little_ahead_yet_every_page_is_reached(db, monkeypatch):
    monkeypatch.setattr(paging, "PAGES_COUNTED_AHEAD", 1)
    companies = [make_company() for _ in range(9)]

    def page(number):
        return paging.NearbyPages(Company.objects.order_by("id"), 2, number).get_page(number)

    first, last = page(None), page("5")
    assert (first.paginator.num_pages, first.paginator.has_more) == (3, True)
    assert (last.paginator.num_pages, last.paginator.has_more) == (5, False)
    assert [each for number in "12345" for each in page(number)] == companies
    assert all(page(number).has_next() for number in "1234")
    assert list(page("99")) == list(last)
