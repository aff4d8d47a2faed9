from cancellations.models import Case, CoveredTrade
from cancellations.selectors import scope
from core.verifying import Difference, check
from trading.models import Trade


@check
def cancellations() -> str:
    """Each case that reads as carried out has cancelled its trades, at the value that is billed."""
    done = Case.objects.filter(state=Case.State.CANCELLED)
    covered = CoveredTrade.objects.filter(case__in=done, is_cancelled=True)
    if standing := covered.exclude(trade__state=Trade.State.CANCELLED).first():
        raise Difference(
            f"Trade {standing.trade} stands, though {standing.case.number} cancels it."
        )
    for case in done.iterator():
        if (value := scope.value_of(scope.trades_in(case))) != case.cancelled_value:
            raise Difference(f"{case.number} records {case.cancelled_value}, its trades {value}.")
    return f"{done.count()} cancellations agree with their trades"
