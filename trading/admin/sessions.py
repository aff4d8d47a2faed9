from collections.abc import Iterable

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.sections import Section, prose
from core.ui.steps import Step
from trading.forms.sessions import PublicationDelayForm, ScheduleForm
from trading.models import EventReport, ScheduleChange, Session, TermRequest
from trading.selectors.orders import OVERSEERS, READERS
from trading.selectors.sessions import holds_on
from trading.services import hours, publication, settlement, submissions
from trading.services.exchange import OPERATORS
from trading.views.sessions import CHANGE_COLUMNS, SessionRecord
from trading.views.submissions import EventReportRecord, TermRequestRecord

BOARD = {Role.BOARD}


@admin.register(Session)
class SessionAdmin(SessionRecord, RecordAdmin):
    menu = (Group.TRADING, "event_available", 5)
    roles = READERS | {Role.URE}
    columns = [*SessionRecord.columns, "handed_over_at", "is_withheld"]
    facts = [*columns[2:], "withheld_until", "hand_over_at", "revision"]
    list_filter = ["market", "state"]
    steps = [
        Step(
            "hand-over",
            _("Hand over to clearing"),
            settlement.hand_over,
            OPERATORS,
            when=lambda session, user: session.state == Session.State.CLOSED,
            explanation=_("This also happens by itself, as soon as nothing holds it."),
        ),
        Step(
            "resume-publication",
            _("Resume publication"),
            publication.resume_publication,
            BOARD,
            when=lambda session, user: session.is_withheld,
        ),
        Step(
            "delay-publication",
            _("Delay publication"),
            publication.delay_publication,
            BOARD,
            PublicationDelayForm,
            when=lambda session, user: not session.is_withheld,
            danger=True,
        ),
    ]

    def sections(self, record: Session, user: User) -> Iterable[Section]:
        if record.state == Session.State.CLOSED and (holds := holds_on(record)):
            yield prose(_("The hand-over to clearing waits for"), *holds)
        yield from super().sections(record, user)


@admin.register(ScheduleChange)
class ScheduleChangeAdmin(RecordAdmin):
    title = _("Trading hours")
    introduction = _("The rulebooks' hours apply unless a change covers the day. The newest holds.")
    roles = READERS
    columns = CHANGE_COLUMNS
    list_filter = ["market"]
    list_steps = [
        Step(
            "change",
            _("Change the schedule"),
            hours.change_schedule,
            BOARD,
            ScheduleForm,
            explanation=_(
                "This adopts a resolution, and tells members, KNF and the clearing house."
            ),
        )
    ]

    def visible(self, user: User) -> QuerySet[ScheduleChange]:
        return ScheduleChange.objects.select_related("resolution")


@admin.register(TermRequest)
class TermRequestAdmin(TermRequestRecord, RecordAdmin):
    roles = OVERSEERS
    columns = [*TermRequestRecord.columns, "company"]
    list_filter = ["state"]
    steps = [
        Step(
            "grant",
            _("Grant the request"),
            submissions.grant_request,
            OPERATORS,
            transition="grant",
            explanation=_("If it is granted, the change holds for everyone until the close."),
        ),
        Step(
            "refuse",
            _("Refuse the request"),
            submissions.refuse_request,
            OPERATORS,
            ReasonForm,
            transition="refuse",
            danger=True,
        ),
    ]


@admin.register(EventReport)
class EventReportAdmin(EventReportRecord, RecordAdmin):
    roles = READERS | {Role.URE}
