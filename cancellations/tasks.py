from cancellations.models import Case
from cancellations.services.follow_up import follow_up
from core.sweeps import for_each, sweep


@sweep(every_seconds=2)
def follow_up_cases() -> None:
    for_each(Case.objects.undecided().order_by("id"), follow_up)
