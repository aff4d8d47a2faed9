"""What holds a member back, on one page."""

from decimal import Decimal

from django.http import HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.roles import Role
from core.ui.cells import Column, Link, label_of
from core.ui.portal import UserRequest, for_roles
from core.ui.sections import table
from trading.models import MemberLimit
from trading.selectors import orders as selectors

_HOLDINGS: Column = (
    label_of(MemberLimit, "holdings"),
    lambda limits: limits.holdings and Decimal(limits.holdings),
)
LIMIT_COLUMNS: list[Column] = ["market", "cash", _HOLDINGS, "exposure", "daily", "updated_at"]
BLOCK_COLUMNS: list[Column] = ["market", "instrument", "reason", "started_at", "lifted_at"]
BREACH_COLUMNS: list[Column] = ["day", "venue", "limit", "refused", "first_at", "last_at"]
LATEST_SHOWN = 50


@require_safe
@for_roles({Role.MEMBER})
def own_limits(request: UserRequest) -> HttpResponse:
    user = request.user
    sections = [
        table(
            _("Limits from the clearing house"),
            selectors.limits(user),
            LIMIT_COLUMNS,
            user,
            empty=_("None has been sent. Allowances cannot be traded without cover."),
        ),
        table(
            _("Blocks on orders"),
            selectors.blocks(user)[:LATEST_SHOWN],
            BLOCK_COLUMNS,
            user,
            empty=_("The exchange has never blocked your orders."),
        ),
        table(
            _("Breaches of the order rate"),
            selectors.rate_breaches(user)[:LATEST_SHOWN],
            BREACH_COLUMNS,
            user,
            empty=_("Your company has kept to the order rate."),
        ),
    ]
    ratios = Link(_("Order-to-trade ratios"), reverse("order-ratio-list"))
    context = {"title": _("Trading limits"), "sections": sections, "buttons": [ratios]}
    return TemplateResponse(request, "core/record.html", context)
