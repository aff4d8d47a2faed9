from django.core.paginator import Paginator
from django.http import HttpResponseBase
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from core.tables import FORMATS
from core.ui.cells import Column, Link
from core.ui.portal import UserRequest, for_roles
from core.ui.sections import table
from trading import exports
from trading.selectors.orders import READERS_AND_MEMBERS
from trading.selectors.positions import open_positions

POSITION_COLUMNS: list[Column] = [
    (_("Instrument"), "instrument"),
    (_("Trading account"), "account"),
    (_("Bought"), "bought"),
    (_("Sold"), "sold"),
    (_("Net position"), "net"),
]
ROWS_ON_A_PAGE = 200
NO_POSITIONS = _("There is no open position.")


@for_roles(READERS_AND_MEMBERS)
def positions(request: UserRequest) -> HttpResponseBase:
    held = open_positions(request.user)
    if (file_format := request.GET.get("file_format", "")) in FORMATS:
        return exports.positions_table(held, file_format)
    member: list[Column] = [] if request.user.company_id else [(_("Member"), "member")]
    title = _("Contracts in series whose delivery has not ended")
    page = Paginator(held, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "title": _("Positions"),
        "buttons": [Link(name.upper(), f"?file_format={name}") for name in FORMATS],
        "sections": [
            table(title, page, member + POSITION_COLUMNS, request.user, empty=NO_POSITIONS)
        ],
    }
    return TemplateResponse(request, "core/record.html", context)
