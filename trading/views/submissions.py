from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.ui.cells import Column
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, prose
from core.ui.steps import Step
from trading.forms.sessions import EventReportForm, TermRequestForm
from trading.models import EventReport, TermRequest
from trading.models.submissions import TradingTerm
from trading.selectors import submissions as selectors
from trading.selectors.orders import is_broker
from trading.services import submissions


def _value(request: TermRequest) -> int | Decimal:
    return int(request.value) if request.term == TradingTerm.MAX_VOLUME else request.value


VALUE: Column = (_("Value asked for"), _value)


class TermRequestRecord(RecordPages):
    title = _("Requests about bands and caps")
    empty = _("No member has asked for another band or cap.")
    columns: Sequence[Column] = ["filed_at", "instrument", "term", VALUE, "state"]
    facts = [*columns, "company", "reason", "decided_at", "answer"]

    def visible(self, user: User) -> QuerySet[TermRequest]:
        return selectors.term_requests(user)


class TermRequestPages(TermRequestRecord, PortalPages):
    name = "term-request"
    roles = {Role.MEMBER}
    empty = _("A broker may ask here when a band or a cap stops an order. None of yours has.")
    list_steps = [
        Step(
            "new",
            _("Ask for another band or cap"),
            submissions.request_term,
            roles,
            TermRequestForm,
            when=lambda _record, user: is_broker(user),
            explanation=_("If it is granted, the change holds for everyone until the close."),
            done=_("The request is filed. The present band or cap holds until it is granted."),
        )
    ]


class EventReportRecord(RecordPages):
    title = _("Price-sensitive events")
    introduction = _("Members must report at once whatever may move prices (RIF 2015 §52.3).")
    empty = _("No event has been reported.")
    columns: Sequence[Column] = [
        "title", (_("Member"), "company__name"), "market", "starts_at", "ends_at", "published_at",
    ]  # fmt: skip
    search_fields: ClassVar[Any] = ["title", "company__name"]

    def visible(self, user: Any) -> QuerySet[EventReport]:
        return selectors.event_reports()

    def sections(self, record: EventReport, user: Any) -> Iterable[Section]:
        yield prose(_("Description"), record.description)


class EventReportPages(EventReportRecord, PortalPages):
    name = "event-report"
    is_public = True
    roles = {Role.MEMBER}
    list_steps = [
        Step(
            "new",
            _("Report an event"),
            submissions.report_event,
            roles,
            EventReportForm,
            explanation=_(
                "The report is published at once under your company's name, and cannot be changed."
            ),
            done=_("The report is published."),
        )
    ]
