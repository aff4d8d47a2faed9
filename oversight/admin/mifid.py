from django.contrib import admin
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.ui.admin import RecordAdmin
from core.ui.cells import Link
from core.ui.navigation import Group
from oversight.models import OrderReport, ShortCode
from oversight.selectors import mifid
from oversight.views.mifid_records import LATE, LONG_CODE, REVEAL, OrderReportText, ShortCodeText


@admin.register(OrderReport)
class OrderReportAdmin(OrderReportText, RecordAdmin):
    roles = mifid.OVERSEERS
    menu = (Group.DECISIONS, "fact_check", 7)
    introduction = _("Each member approves its own orders of each session.")
    columns = ["period__day", "period__market", "company", "order_count", "state", LATE]
    list_filter = ["state", "period__market"]
    search_fields = ["company__name"]

    def list_links(self, user: User) -> list[Link]:
        links = [Link(_("Short codes"), reverse("admin:oversight_shortcode_changelist"))]
        if user.role in mifid.LOG_READERS:
            links.append(Link(_("Readings of personal data"), reverse("reading-list")))
        return links


@admin.register(ShortCode)
class ShortCodeAdmin(ShortCodeText, RecordAdmin):
    roles = mifid.OVERSEERS
    introduction = _("Only the member and KNF can read a natural person's long code.")
    columns = ["code", "company", "holder", LONG_CODE, "defined_at"]
    list_filter = ["holder"]
    steps = [REVEAL]
