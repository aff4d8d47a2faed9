"""Fees for single events. Each source looks only at the facts that have no charge yet."""

from collections.abc import Iterator
from typing import Any

from cancellations.models import Case
from cancellations.rules import fees_for
from core.calendar import today, warsaw_date
from core.venues import Venue
from fees.choices import Fee
from fees.models import Charge
from fees.models.charges import is_charged
from fees.models.fields import ZERO
from fees.tariff import Tariff, new_charge
from membership.models import Application
from membership.selectors.standing import payable_fines
from trading.models import RateBreach, RatioBreach

APPLICATION_KEY = "application:{}"
REQUEST_KEY = "cancellation:{}:request"
GRANTED_KEY = "cancellation:{}:granted"
RATE_BREACH_KEY = "order_rate:{}"
RATIO_BREACH_KEY = "order_ratio:{}"
FINE_KEY = "fine:{}"


def applications(tariff: Tariff) -> Iterator[Charge]:
    """Item 1.1: due on filing Załącznik 1, whatever the decision."""
    filed = Application.objects.filter(kind=Application.Kind.MEMBERSHIP).exclude(filed_at=None)
    for application in filed.filter(~is_charged(APPLICATION_KEY)).order_by("id"):
        assert application.filed_at
        yield tariff.charge(
            Fee.APPLICATION,
            application.venue,
            warsaw_date(application.filed_at),
            source_key=APPLICATION_KEY.format(application.pk),
            company_id=application.company_id,
            subject=application.number,
            about=application,
        )


def cancellation_requests(tariff: Tariff) -> Iterator[Charge]:
    """Item 3.1.1: once for a request, also a late, withdrawn or refused one."""
    for case in Case.objects.exclude(company=None).filter(~is_charged(REQUEST_KEY)):
        yield new_charge(
            fee=Fee.CANCELLATION_REQUEST,
            item="3.1.1",
            day=warsaw_date(case.filed_at),
            unit_price=fees_for(case.venue, ZERO, at=case.filed_at).request,
            **_of_case(case, REQUEST_KEY),
        )


def cancellations_granted(tariff: Tariff) -> Iterator[Charge]:
    """Item 3.1.2: once for a case, on the value of all the trades cancelled."""
    granted = Case.objects.exclude(company=None).filter(state=Case.State.CANCELLED)
    for case in granted.filter(~is_charged(GRANTED_KEY)):
        assert case.cancelled_at
        assert case.cancelled_value is not None
        fees = fees_for(case.venue, case.cancelled_value, at=case.filed_at)
        terms = {
            "value": case.cancelled_value,
            "percent": fees.rate_percent,
            "minimum": fees.minimum,
            "maximum": fees.maximum,
        }
        yield new_charge(
            fee=Fee.CANCELLATION_GRANTED,
            item="3.1.2",
            day=warsaw_date(case.cancelled_at),
            unit_price=fees.granted,
            terms={name: str(figure) for name, figure in terms.items()},
            **_of_case(case, GRANTED_KEY),
        )


def rate_breaches(tariff: Tariff) -> Iterator[Charge]:
    return _daily_fees(tariff, RateBreach, Fee.ORDER_RATE, RATE_BREACH_KEY)


def ratio_breaches(tariff: Tariff) -> Iterator[Charge]:
    return _daily_fees(tariff, RatioBreach, Fee.ORDER_RATIO, RATIO_BREACH_KEY)


def fines(tariff: Tariff) -> Iterator[Charge]:
    """A fine is held back for as long as an appeal can still undo it."""
    uncharged = payable_fines().filter(~is_charged(FINE_KEY))
    for fine in uncharged.select_related("membership", "resolution"):
        assert fine.amount
        assert fine.resolution
        yield new_charge(
            fee=Fee.FINE,
            venue=fine.membership.venue,
            day=today(),
            unit_price=fine.amount,
            source_key=FINE_KEY.format(fine.pk),
            company_id=fine.company_id,
            subject=f"Uchwała nr {fine.resolution.number}",
            about=fine.resolution,
        )


def _of_case(case: Case, key: str) -> dict[str, Any]:
    return {
        "source_key": key.format(case.pk),
        "company_id": case.company_id,
        "venue": case.venue,
        "subject": case.number,
        "about": case,
    }


def _daily_fees(
    tariff: Tariff, model: type[RateBreach | RatioBreach], fee: Fee, key: str
) -> Iterator[Charge]:
    priced = [venue for venue in Venue if tariff.has(fee, venue)]
    for breach in model.objects.filter(~is_charged(key), venue__in=priced):
        yield tariff.charge(
            fee,
            breach.venue,
            breach.day,
            source_key=key.format(breach.pk),
            company_id=breach.company_id,
            subject=breach.day.isoformat(),
            about=breach,
        )
