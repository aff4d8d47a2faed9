from core.calendar import today
from core.models import Counter


def next_number(series: str, *, year: int | None = None) -> str:
    """The series' next number in the Warsaw year, as `12/2026`.

    The counter stays locked until the caller's transaction ends, so numbers have no gaps.
    """
    counters = Counter.objects.select_for_update()
    counter, _created = counters.get_or_create(series=series, year=year or today().year)
    counter.last += 1
    counter.save(update_fields=["last"])
    return f"{counter.last}/{counter.year}"
