"""What the portal and the admin both say of short codes and order reports."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.calendar import has_passed
from core.models import User
from core.roles import Role
from core.ui.cells import Column, Link, badge
from core.ui.records import RecordPages
from core.ui.sections import Section, table
from core.ui.steps import Step
from oversight.long_codes import Holder, Use
from oversight.models import OrderReport, ShortCode
from oversight.selectors import mifid
from oversight.services import short_codes

MOST_ROWS = 100
LONG_CODE: Column = (_("Long code"), lambda each: each.long_code or badge(_("encrypted")))
LATE: Column = (
    _("Approve by"),
    lambda report: (
        badge(_("overdue"), "bad")
        if not report.approved_at and has_passed(report.due_at)
        else report.due_at
    ),
)
REVEAL = Step(
    "reveal",
    _("Show the personal data"),
    short_codes.reveal,
    {Role.MEMBER, Role.KNF},
    when=lambda each, user: each.is_personal and (user.role == Role.KNF or mifid.is_keeper(user)),
    explanation=_("This reading is logged with your name and the time."),
    result_template="oversight/personal_data.html",
)


class ShortCodeText(RecordPages):
    title = _("Short codes")
    empty = _("No short code is defined yet. Start with the login of each broker.")
    search_fields: ClassVar[Any] = ["code", "long_code"]

    def visible(self, user: User) -> QuerySet[ShortCode]:
        return mifid.short_codes(user)


class OrderReportText(RecordPages):
    title = _("Order reports")
    empty = _("An order report is made after each session in which there were orders.")
    facts = [
        "company", "period__market", "period__day", "state", "order_count", LATE, "approved_at",
        "approved_by",
    ]  # fmt: skip

    def visible(self, user: User) -> QuerySet[OrderReport]:
        return mifid.order_reports(user)

    def sections(self, record: OrderReport, user: User) -> Iterator[Section]:
        if not record.approved_at:
            yield gaps_table(mifid.gaps_in(record), user)
        made = record.corrections.select_related("order", "made_by").order_by("-id")[:MOST_ROWS]
        if made:
            columns: list[Column] = [
                "order", "client_code", "decision_code", "execution_code", "hedging", "reason",
                "made_by", "made_at",
            ]  # fmt: skip
            yield table(_("Corrections"), made, columns, user)


def gaps_table(gaps: Sequence[mifid.Gap], user: User) -> Section:
    columns: list[Column] = [
        (_("Short code"), "code"),
        (_("Used for"), "use"),
        (_("Orders"), "orders"),
        (_("What is wrong"), "fault"),
    ]
    if mifid.is_keeper(user):
        columns.append((_("Step"), _remedy))
    empty = _("Every short code in these orders is defined.")
    return table(_("Short codes to define"), gaps[:MOST_ROWS], columns, user, empty=empty)


def _remedy(gap: mifid.Gap) -> Link:
    if gap.short_code:
        url = reverse("short-code-step", args=[gap.short_code.pk, "redefine"])
        return Link(_("Change the long code"), url)
    likely = Holder.ENTITY if gap.use == Use.CLIENT else Holder.PERSON
    query = urlencode({"code": gap.code, "holder": likely})
    return Link(
        _("Define a short code"), f"{reverse('short-code-list-step', args=['new'])}?{query}"
    )
