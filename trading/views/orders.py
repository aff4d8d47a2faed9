"""Orders in the portal, and what their pages share with the admin."""

from collections.abc import Iterable, Sequence

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.ui.cells import Column, Link
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, itself, prose, table
from core.ui.steps import Step
from trading.filters import OrderFilter
from trading.forms.orders import ChangeForm, ConfirmedOrderForm, ScopeForm
from trading.models import Command, Order
from trading.refusals import refusal_of
from trading.selectors import orders as selectors
from trading.services import interventions, orders
from trading.views.waiting import report, waited

EVENTS_SHOWN = 200
ORDER_STEP = "trading/order_step.html"
MANAGERS = {Role.MEMBER, *orders.AGENTS}
PRICE: Column = (_("Price limit"), lambda order: order.price or _("no limit"))


def _manages(order: Order, user: User) -> bool:
    """A member manages its own orders, and the others those that they placed for it."""
    return order.is_live and order.on_behalf == (user.role != Role.MEMBER)


ORDER_STEPS = [
    Step(
        "change",
        _("Change the order"),
        waited(orders.change_order),
        MANAGERS,
        ChangeForm,
        when=_manages,
        explanation=_(
            "A smaller volume keeps the order's place. Any other change enters it anew, and it "
            "may trade at once."
        ),
        done=report,
        template=ORDER_STEP,
    ),
    Step(
        "suspend",
        _("Suspend the order"),
        waited(orders.suspend_order),
        MANAGERS,
        when=lambda order, user: _manages(order, user) and order.state == Order.State.RESTING,
        explanation=_(
            "The order leaves the market and loses its place. It can be activated later."
        ),
        done=report,
        template=ORDER_STEP,
    ),
    Step(
        "activate",
        _("Activate the order"),
        waited(orders.activate_order),
        MANAGERS,
        when=lambda order, user: _manages(order, user) and order.state == Order.State.LOCAL,
        explanation=_("The order is checked and goes on the market, where it may trade at once."),
        done=report,
        template=ORDER_STEP,
    ),
    Step(
        "cancel",
        _("Cancel the order"),
        waited(orders.cancel_order),
        MANAGERS,
        when=_manages,
        explanation=_("The open volume is withdrawn. Trades already made stand."),
        done=report,
        danger=True,
        template=ORDER_STEP,
    ),
]


class OrderRecord(RecordPages):
    facts: Sequence[Column] = [
        "state", "reason", "instrument", "company", "side", PRICE, "volume", "open_volume",
        "filled_volume", "validity", "until", "good_until", "trigger", "trigger_price",
        "trigger_instrument", "account", "client_code", "decision_code", "execution_code",
        "algorithm", "market_maker", "hedging", "reference", "on_behalf",
        (_("Placed by"), "placed_by__full_name"), "entered_at", "priority_at", "auction",
    ]  # fmt: skip
    refresh_seconds = 5

    def visible(self, user: User) -> QuerySet[Order]:
        return selectors.orders(user)

    def sections(self, record: Order, user: User) -> Iterable[Section]:
        if not record.is_live and (refusal := refusal_of(Command.objects.get(pk=record.pk))):
            yield prose(_("Why it was refused"), str(refusal))
        if trades := record.trades:
            columns: list[Column] = [(_("Trade"), itself), "concluded_at", "price", "volume"]
            columns += ["value", "state"]
            yield table(_("Trades"), trades, columns, user, model=type(trades[0]))
        events = record.events.order_by("-id")[:EVENTS_SHOWN]
        yield table(_("Order events"), events, ["at", "step", "reason", PRICE, "open_volume"], user)


class OrderPages(OrderRecord, PortalPages):
    name = "order"
    title = _("Orders")
    empty = _("Your company has entered no order yet. A broker does so on the trading screen.")
    roles = {Role.MEMBER}
    columns = [
        "id", "entered_at", (_("Instrument"), "instrument__code"), "side", PRICE, "open_volume",
        "filled_volume", "state",
    ]  # fmt: skip
    search_fields = ["=id", "=reference"]
    filterset_class = OrderFilter
    steps = ORDER_STEPS
    list_steps = [
        Step(
            "new",
            _("Enter an order"),
            waited(orders.enter_order),
            roles,
            ConfirmedOrderForm,
            when=lambda _record, user: selectors.is_broker(user),
            done=report,
            template="trading/order_form.html",
        ),
        Step(
            "kill",
            _("Kill function"),
            waited(interventions.kill),
            roles,
            ScopeForm,
            when=lambda _record, user: selectors.is_broker(user),
            explanation=_(
                "All your company's orders leave the market at once and become local. Stop orders "
                "are removed."
            ),
            done=report,
            danger=True,
        ),
    ]

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(_("Orders that have not ended"), reverse("order-list") + "?state=live")]
