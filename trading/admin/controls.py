from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.tables.uploads import import_step
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step
from trading.forms.orders import BlockForm, LimitsForm
from trading.models import MemberLimit, OrderBlock, RateBreach
from trading.selectors import orders as selectors
from trading.services import interventions
from trading.services.exchange import OPERATORS
from trading.services.limits import LIMIT_SETTERS, LIMITS, set_limits
from trading.views.controls import BLOCK_COLUMNS, BREACH_COLUMNS, LIMIT_COLUMNS

ABOUT_LIMITS = _(
    "These replace the member's limits on the market, and bind its next order. An empty exposure "
    "or daily limit does not apply."
)


class _MemberControl(RecordAdmin):
    roles = selectors.READERS
    search_fields = ["company__name", "company__code"]


@admin.register(MemberLimit)
class MemberLimitAdmin(_MemberControl):
    menu = (Group.TRADING, "speed", 60)
    columns = ["company", *LIMIT_COLUMNS]
    list_filter = ["market"]
    steps = [
        Step(
            "change",
            _("Change the limits"),
            lambda limit, **fields: set_limits(**fields),
            LIMIT_SETTERS,
            LimitsForm,
            explanation=ABOUT_LIMITS,
        )
    ]
    list_steps = [
        Step(
            "set",
            _("Set a member's limits"),
            set_limits,
            LIMIT_SETTERS,
            LimitsForm,
            explanation=ABOUT_LIMITS,
        ),
        import_step(LIMITS),
    ]

    def visible(self, user: User) -> QuerySet[MemberLimit]:
        return selectors.limits(user)


@admin.register(OrderBlock)
class OrderBlockAdmin(_MemberControl):
    menu = (Group.TRADING, "block", 65)
    columns = ["company", *BLOCK_COLUMNS]
    list_filter = ["market"]
    steps = [
        Step(
            "lift",
            _("Lift the block"),
            interventions.lift_block,
            OPERATORS,
            ReasonForm,
            when=lambda block, user: not block.lifted_at,
        )
    ]
    list_steps = [
        Step(
            "block",
            _("Block new orders"),
            interventions.block_orders,
            OPERATORS,
            BlockForm,
            explanation=_(
                "Name a market or an instrument. The member's resting orders stay, and it can "
                "still reduce or cancel them."
            ),
            danger=True,
        )
    ]

    def visible(self, user: User) -> QuerySet[OrderBlock]:
        return selectors.blocks(user)


@admin.register(RateBreach)
class RateBreachAdmin(_MemberControl):
    menu = (Group.TRADING, "warning", 70)
    columns = ["company", *BREACH_COLUMNS]
    list_filter = ["venue"]

    def visible(self, user: User) -> QuerySet[RateBreach]:
        return selectors.rate_breaches(user)
