"""Which USE unit or ZUP code carries each member's deliveries."""

from datetime import date

from django.db.models import Exists, OuterRef, QuerySet

from core.models import User
from membership.models import Admission, DeliveryCode
from membership.selectors.members import MEMBER_READERS, admissions_in_force


def delivery_codes(user: User) -> QuerySet[DeliveryCode]:
    found = DeliveryCode.objects.select_related("company", "resolution")
    return found if user.role in MEMBER_READERS else found.filter(company=user.company_id)


def carriers(market: str, day: date) -> dict[int, DeliveryCode]:
    """By company id. Ruling: of a member's usable codes, the one that started last."""
    usable = DeliveryCode.objects.usable_on(day).filter(market=market)
    return {each.company_id: each for each in usable.order_by("first_day", "id")}


def admitted_without_code(day: date) -> QuerySet[Admission]:
    """One admission for each member and market with nothing to deliver through on the day."""
    usable = DeliveryCode.objects.usable_on(day).filter(
        company=OuterRef("membership__company"), market=OuterRef("market")
    )
    lacking = admissions_in_force().filter(~Exists(usable), market__in=list(DeliveryCode.KINDS))
    each_once = lacking.order_by("membership_id", "market").distinct("membership_id", "market")
    return each_once.select_related("membership__company")


def lent_without_holder(day: date) -> QuerySet[DeliveryCode]:
    """Consents that outlive the lending member's own right to the code."""
    own = DeliveryCode.objects.filter(market=OuterRef("market"), code=OuterRef("code"), lender="")
    lent = DeliveryCode.objects.not_ended(day).exclude(lender="")
    return lent.filter(Exists(own.filter(last_day__lt=day)), ~Exists(own.not_ended(day)))
