"""A subject's file: the records of every app that bear on a member, case, order or invoice."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import reduce
from operator import or_
from typing import Any

from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from cancellations.models import Case, CoveredTrade, Party
from core.calendar import at_warsaw, end_of_day
from core.models import Appeal, AuditEntry, Company, Document, Resolution, User
from core.roles import Role
from fees.models import Allocation, BillingItem, BillingRun, Invoice, Payment
from membership import models as membership
from oversight.models import Alert, Report, SurveillanceCase
from trading.models import Auction, Command, Order, OrderEvent, Trade

Records = dict[type[models.Model], Iterable[int]]

READERS = frozenset({Role.AUDITOR})
CASES: dict[str, type[models.Model]] = {
    "cancellation": Case,
    "application": membership.Application,
    "appeal": Appeal,
    "remedy-call": membership.RemedyCall,
    "measure": membership.Measure,
    "suspension": membership.Suspension,
    "revocation": membership.Revocation,
    "resignation": membership.Resignation,
    "inspection": membership.Inspection,
    "dispute": membership.Dispute,
    "auction": Auction,
    "surveillance": SurveillanceCase,
    "decision": Resolution,
}
SUBJECTS: dict[str, type[models.Model]] = {
    "member": Company,
    "order": Order,
    "invoice": Invoice,
} | CASES
KIND_OF = {model: kind for kind, model in SUBJECTS.items()}


@dataclass
class File:
    entries: QuerySet[AuditEntry]
    decisions: QuerySet[Resolution]
    documents: QuerySet[Document]
    commands: QuerySet[Command] = field(default_factory=Command.objects.none)
    orders: QuerySet[Order] = field(default_factory=Order.objects.none)
    events: QuerySet[OrderEvent] = field(default_factory=OrderEvent.objects.none)
    trades: QuerySet[Trade] = field(default_factory=Trade.objects.none)
    invoices: QuerySet[Invoice] = field(default_factory=Invoice.objects.none)
    is_period: bool = False


def plausible_day(day: date) -> None:
    """A validator for the dates and moments in a question."""
    if not 2000 <= day.year < 3000:
        raise ValidationError(_("Check the year."), "implausible_year")


def subject(user: User, kind: str, pk: int) -> models.Model | None:
    if user.role not in READERS or kind not in SUBJECTS:
        return None
    return SUBJECTS[kind]._default_manager.filter(pk=pk).first()


def file_of(record: models.Model) -> File:
    match record:
        case Company():
            return _of_member(record)
        case Order():
            return _of_order(record)
        case Invoice():
            return _of_invoice(record)
        case Case():
            return _of_cancellation(record)
        case Auction():
            orders = _ids(record.orders.all())
            made = Trade.objects.filter(Q(buy_order__in=orders) | Q(sell_order__in=orders))
            return _with_trading({Auction: [record.pk]}, _ids(made), orders)
        case SurveillanceCase():
            return _of_surveillance(record)
        case Appeal():
            return _about({Appeal: [record.pk], Resolution: [record.resolution_id]})
    return _about({type(record): [record.pk]})


def file_of_period(first_day: date, last_day: date) -> File:
    days, span = (first_day, last_day), (at_warsaw(first_day), end_of_day(last_day))
    events = OrderEvent.objects.filter(at__range=span)
    return File(
        entries=AuditEntry.objects.filter(at__range=span),
        decisions=Resolution.objects.filter(adopted_at__range=span),
        documents=Document.objects.filter(created_at__range=span),
        commands=Command.objects.filter(received_at__range=span),
        orders=Order.objects.filter(pk__in=events.values("order")),
        events=events,
        trades=Trade.objects.filter(concluded_at__range=span),
        invoices=Invoice.objects.filter(issued_on__range=days),
        is_period=True,
    )


def _of_member(company: Company) -> File:
    answering = Party.objects.filter(company=company).values("case")
    cases = _ids(Case.objects.filter(Q(company=company) | Q(pk__in=answering)))
    disputes = membership.Dispute.objects.filter(Q(claimant=company) | Q(respondent=company))
    found = _about({Case: cases, membership.Dispute: _ids(disputes)})
    logins = list(company.users.values_list("id", flat=True))
    found.entries |= AuditEntry.objects.filter(Q(company=company) | Q(user__in=logins))
    found.commands, found.trades = (
        Command.objects.filter(company=company),
        Trade.objects.of(company),
    )
    return found


def _of_order(order: Order) -> File:
    trades = Trade.objects.filter(Q(buy_order=order) | Q(sell_order=order))
    covering = CoveredTrade.objects.filter(trade__in=trades).values_list("case", flat=True)
    cases = {*covering, *_ids(Case.objects.filter(order=order))}
    found = _about({Order: [order.pk], Trade: _ids(trades), Case: cases})
    found.events, found.trades = order.events.all(), trades
    return found


def _of_invoice(invoice: Invoice) -> File:
    root = invoice.corrects_id or invoice.pk
    family = Invoice.objects.filter(Q(pk=root) | Q(corrects=root))
    paid = Allocation.objects.filter(invoice__in=family).values_list("payment", flat=True)
    runs = BillingItem.objects.filter(invoice=invoice).values_list("run", flat=True)
    return _about({Invoice: _ids(family), Payment: paid, BillingRun: runs})


def _of_cancellation(case: Case) -> File:
    found = _with_trading({Case: [case.pk]}, _ids(case.trades.all()), set())
    own = [case.marker_id, case.command_id]
    found.commands = Command.objects.filter(pk__in=[pk for pk in own if pk])
    return found


def _of_surveillance(case: SurveillanceCase) -> File:
    alerts = list(case.alerts.all())
    records: Records = {
        SurveillanceCase: [case.pk],
        Alert: [alert.pk for alert in alerts],
        Report: _ids(Report.objects.about(case)),
    }
    trades = {pk for alert in alerts for pk in alert.trade_ids}
    pulled = {each["order"] for alert in alerts for each in alert.pulled_orders}
    return _with_trading(records, trades, pulled)


def _with_trading(records: Records, trade_ids: set[int], order_ids: set[int]) -> File:
    """With some trades and orders, and the orders on both sides of those trades."""
    trades = Trade.objects.filter(pk__in=trade_ids)
    orders = order_ids.union(*trades.values_list("buy_order", "sell_order"))
    found = _about(records | {Trade: trade_ids, Order: orders})
    found.orders, found.trades = Order.objects.filter(pk__in=orders), trades
    found.events = OrderEvent.objects.filter(order__in=orders)
    return found


def _about(records: Records) -> File:
    """With the resolutions on the records, the appeals against those, and the rulings on these."""
    ids = {model: set(each) for model, each in records.items()}
    given = ids.get(Resolution, set())
    ids[Resolution] = given | _ids(Resolution.objects.filter(_concerning(ids)))
    ids[Appeal] = ids.get(Appeal, set()) | _ids(
        Appeal.objects.filter(resolution__in=ids[Resolution])
    )
    ids[Resolution] |= _ids(Resolution.objects.filter(_concerning({Appeal: ids[Appeal]})))
    return File(
        entries=AuditEntry.objects.filter(_concerning(ids)),
        decisions=Resolution.objects.filter(pk__in=ids[Resolution]).exclude(adopted_at=None),
        documents=Document.objects.filter(_concerning(ids)),
    )


def _concerning(ids: dict[type[models.Model], set[int]]) -> Q:
    kind_of = ContentType.objects.get_for_model
    return reduce(or_, (Q(about_type=kind_of(model), about_id__in=ids[model]) for model in ids))


def _ids(records: QuerySet[Any]) -> set[int]:
    return set(records.values_list("pk", flat=True))
