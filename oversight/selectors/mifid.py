"""Short codes and order reports, scoped to who asks. Nothing here decrypts."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from django.db import models
from django.db.models import Case, Count, Exists, Max, Min, OuterRef, QuerySet, When
from django.utils.translation import gettext_lazy as _

from brokers.models import Access
from brokers.selectors import has_access
from brokers.selectors.authority import supervisions
from core.errors import Forbidden
from core.models import AuditEntry, Company, User
from core.roles import Role
from core.services.documents import PERSONAL_DATA_READ
from core.venues import Market
from oversight.long_codes import MARK_FIELDS, Holder, Marks, Use
from oversight.models import Correction, OrderReport, ReportingPeriod, ShortCode
from trading.models import Order, OrderEvent

OVERSEERS = frozenset({Role.CHAIR, Role.BOARD, Role.AUDITOR, Role.KNF})
READERS = OVERSEERS | {Role.MEMBER}
LOG_READERS = frozenset({Role.AUDITOR, Role.BOARD})
Usage = Counter[tuple[Use, str]]


class Fault(models.TextChoices):
    UNDEFINED = "undefined", _("not defined")
    WRONG_HOLDER = "wrong_holder", _("defined as something that cannot serve here")
    NO_PARTICULARS = "no_particulars", _("a client needs a name and a date of birth")


@dataclass(frozen=True)
class Gap:
    code: str
    use: Use
    fault: Fault
    orders: int
    short_code: ShortCode | None


def is_keeper(user: User, venue: str | None = None) -> bool:
    """Whether the user runs the application for their company."""
    return bool(user.company_id) and has_access(user, Access.Kind.MIFID, venue=venue)


def require_keeper(user: User, company: Company | None = None, venue: str | None = None) -> Company:
    if not (user.company and is_keeper(user, venue) and company in (None, user.company)):
        message = _("This needs access to the MiFID II application.")
        raise Forbidden("no_mifid_access", message, rule="EUA 2018")
    return user.company


def markets_of(user: User) -> list[Market]:
    """Where a member's login may look: as a keeper, or as a supervising broker."""
    if not user.company_id:
        return []
    kept = Access.objects.in_force().filter(engagement__user=user, kind=Access.Kind.MIFID)
    supervised = supervisions(user.company_id).filter(engagement__user=user)
    venues = kept.order_by().values_list("venue").union(supervised.order_by().values_list("venue"))
    return [market for market in Market if (market.venue,) in venues]


def short_codes(user: User) -> QuerySet[ShortCode]:
    found = ShortCode.objects.filter(withdrawn_at=None).select_related("company")
    if user.role in OVERSEERS:
        return found
    return found.filter(company=user.company_id) if markets_of(user) else found.none()


def codes_of(company: Company | int) -> dict[str, ShortCode]:
    found = ShortCode.objects.filter(company=company, withdrawn_at=None)
    return {each.code: each for each in found}


def order_reports(user: User) -> QuerySet[OrderReport]:
    found = OrderReport.objects.select_related("period", "company", "approved_by")
    if user.role in OVERSEERS:
        return found
    return found.filter(company=user.company_id, period__market__in=markets_of(user))


def readings(user: User) -> QuerySet[AuditEntry]:
    """Who read personal data: for a member, its own."""
    found = AuditEntry.objects.filter(action=PERSONAL_DATA_READ).select_related("company")
    if user.role in LOG_READERS:
        return found
    # An authority's inquiry is not the member's to know of.
    own = found.filter(company=user.company_id, user__company=user.company_id)
    return own if markets_of(user) else found.none()


def corrections_in(report: OrderReport) -> dict[int, Marks]:
    """An order that lives for days keeps its correction until it is corrected again."""
    return _latest(_corrections(report))


def marks_of(report: OrderReport, orders: Collection[Order]) -> dict[int, Marks]:
    entered = {
        order.pk: Marks.as_entered(*(getattr(order, name) for name in MARK_FIELDS))
        for order in orders
    }
    return entered | _latest(_corrections(report).filter(order__in=list(entered)))


def usage_in(report: OrderReport) -> Usage:
    return _usage(report.orders, _corrections(report))


def gaps_in(report: OrderReport) -> list[Gap]:
    return gaps(usage_in(report), codes_of(report.company_id))


def open_gaps(user: User) -> list[Gap]:
    """In the orders of reports still to be approved, and of sessions not yet reported."""
    if not user.company_id or not (markets := markets_of(user)):
        return []
    reported = ReportingPeriod.objects.filter(version__gt=0).values_list("market")
    drafts = OrderReport.objects.filter(company=user.company_id, state=OrderReport.State.DRAFT)
    since = dict(reported.annotate(Max("last_event"))) | dict(
        drafts.order_by().values_list("period__market").annotate(Min("period__after_event"))
    )
    starts = {market: since.get(market, 0) for market in markets}
    events = OrderEvent.objects.filter(order=OuterRef("pk"), id__gt=min(starts.values()))
    start = Case(*(When(market=market, then=start) for market, start in starts.items()))
    own = Order.objects.filter(company=user.company_id, market__in=markets).alias(start=start)
    orders = own.filter(Exists(events.filter(id__gt=OuterRef("start"))))
    usage = _usage(orders, Correction.objects.filter(order__in=orders))
    return gaps(usage, codes_of(user.company_id))


def gaps(usage: Usage, defined: dict[str, ShortCode]) -> list[Gap]:
    return [
        Gap(code, use, fault, count, defined.get(code))
        for (use, code), count in sorted(usage.items(), key=lambda item: item[0][::-1])
        if (fault := _fault(use, defined.get(code)))
    ]


def _fault(use: Use, found: ShortCode | None) -> Fault | None:
    if found is None:
        return Fault.UNDEFINED
    if found.holder == (Holder.ALGORITHM if use == Use.CLIENT else Holder.ENTITY):
        return Fault.WRONG_HOLDER
    if use == Use.CLIENT and found.is_personal and not found.has_particulars:
        return Fault.NO_PARTICULARS
    return None


def _corrections(report: OrderReport) -> QuerySet[Correction]:
    made = Correction.objects.filter(order__in=report.orders, report__period__lte=report.period_id)
    return made.filter(made_at__lte=report.approved_at) if report.approved_at else made


def _latest(corrections: QuerySet[Correction]) -> dict[int, Marks]:
    return {each.order_id: each.marks for each in corrections.order_by("report__period", "id")}


def _usage(orders: QuerySet[Order], corrections: QuerySet[Correction]) -> Usage:
    uncorrected = orders.exclude(pk__in=corrections.values("order")).order_by()
    marked = Counter(_latest(corrections).values())
    for *entered, count in uncorrected.values_list(*MARK_FIELDS).annotate(Count("id")):
        marked[Marks.as_entered(*entered)] += count
    usage: Usage = Counter()
    for marks, count in marked.items():
        usage.update(dict.fromkeys(marks.to_define(), count))
    return usage
