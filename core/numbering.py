from core.calendar import today
from core.models import Counter


def next_number(series: str, *, year: int | None = None) -> str:
    """The series' next number in the Warsaw year, as `12/2026`.

    The counter stays locked until the caller's transaction ends, so numbers have no gaps.
    """
    return next_numbers(series, 1, year=year)[0]


def next_numbers(series: str, count: int, *, year: int | None = None) -> list[str]:
    """So many numbers in a row, for the price of one."""
    counters = Counter.objects.select_for_update()
    counter, _created = counters.get_or_create(series=series, year=year or today().year)
    counter.last += count
    counter.save(update_fields=["last"])
    return [f"{counter.last - back}/{counter.year}" for back in reversed(range(count))]
