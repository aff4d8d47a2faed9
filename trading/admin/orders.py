from collections.abc import Iterable

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, itself, table
from core.ui.steps import Step
from trading.forms.orders import MemberScopeForm, OnBehalfForm
from trading.models import Order, Trade
from trading.selectors import orders as selectors
from trading.services import interventions
from trading.services.exchange import OPERATORS
from trading.services.orders import AGENTS
from trading.views.orders import ORDER_STEPS, PRICE, OrderRecord
from trading.views.trades import TRADE_FACTS
from trading.views.waiting import report, waited


@admin.register(Order)
class OrderAdmin(OrderRecord, RecordAdmin):
    roles = selectors.READERS
    menu = (Group.TRADING, "list_alt", 20)
    sortable_by = ()
    columns = [
        "id", "entered_at", "company", "instrument", "side", PRICE, "open_volume", "filled_volume",
        "state",
    ]  # fmt: skip
    list_filter = ["state", "market", "side", "on_behalf"]
    search_fields = ["=id", "=company__code", "=instrument__code"]
    steps = [
        *ORDER_STEPS,
        Step(
            "remove",
            _("Remove the order"),
            waited(interventions.remove_order),
            OPERATORS,
            ReasonForm,
            when=lambda order, user: order.is_live,
            explanation=_("The member is told, with your reason."),
            done=report,
            danger=True,
        ),
    ]
    list_steps = [
        Step(
            "on-behalf",
            _("Place an order for a member"),
            waited(interventions.enter_on_behalf),
            AGENTS,
            OnBehalfForm,
            explanation=_(
                "On the RIF, the clearing house may do so for a suspended member. On the OTF, the "
                "order must reduce the member's position."
            ),
            done=report,
            template="trading/order_form.html",
        ),
        Step(
            "remove-all",
            _("Remove a member's orders"),
            waited(interventions.remove_orders),
            OPERATORS,
            MemberScopeForm,
            explanation=_("The member is told, with your reason."),
            done=report,
            danger=True,
        ),
    ]


@admin.register(Trade)
class TradeAdmin(RecordAdmin):
    roles = selectors.READERS
    menu = (Group.TRADING, "handshake", 25)
    sortable_by = ()
    columns = [
        "number", "concluded_at", "instrument", "price", "volume", "buyer", "seller", "state",
    ]  # fmt: skip
    facts = [
        *TRADE_FACTS, "buyer", "buy_account", "seller", "sell_account", "aggressor",
        "single_price__draw",
    ]  # fmt: skip
    list_filter = ["state", "market", "phase", "day"]
    search_fields = ["=number", "=buyer__code", "=seller__code", "=instrument__code"]

    def visible(self, user: User) -> QuerySet[Trade]:
        return selectors.trades(user)

    def sections(self, record: Trade, user: User) -> Iterable[Section]:
        met = selectors.orders(user).filter(pk__in=[record.buy_order_id, record.sell_order_id])
        if met:
            columns: list[Column] = [(_("Order"), itself), "company", "side", PRICE, "entered_at"]
            yield table(_("Orders"), met, columns, user)
