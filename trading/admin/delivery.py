from collections.abc import Iterator, Sequence

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.forms import StepForm
from core.models import User
from core.ui.admin import RecordAdmin
from core.ui.cells import Link
from core.ui.navigation import Group
from core.ui.sections import Section, table
from core.ui.steps import Step
from membership.selectors.members import MEMBER_READERS
from trading.models import DeliverySchedule
from trading.selectors.delivery import schedules
from trading.selectors.orders import READERS
from trading.services import delivery
from trading.services.exchange import OPERATORS
from trading.views.delivery import CODE, FORECAST, NET, DeliveryDayForm, hourly_chart


class SendingForm(StepForm):
    reference = forms.CharField(
        label=_("Grid operator's reference"), max_length=100, required=False
    )


@admin.register(DeliverySchedule)
class DeliveryScheduleAdmin(RecordAdmin):
    roles = READERS
    title = _("Physical delivery")
    menu = (Group.TRADING, "electric_meter", 70)
    empty = _("No trade has reached delivery yet.")
    columns = ["day", "market", "revision", "state", "issued_at", "file"]
    facts = [*columns, "sent_at", "reference"]
    list_filter = ["market", "state"]
    list_steps = [
        Step(
            "issue",
            _("Issue a schedule"),
            delivery.issue,
            OPERATORS,
            DeliveryDayForm,
            explanation=_(
                "Tomorrow's schedules are issued by themselves. Use this for another day, "
                "such as before a weekend."
            ),
        ),
        FORECAST,
    ]
    steps = [
        Step(
            "send",
            _("Record as sent"),
            delivery.record_sending,
            OPERATORS,
            SendingForm,
            "send",
            done=_("The schedule is recorded as sent."),
        )
    ]

    def visible(self, user: User) -> QuerySet[DeliverySchedule]:
        return schedules(user)

    def list_links(self, user: User) -> Sequence[Link]:
        url = reverse("admin:membership_deliverycode_changelist")
        return [Link(_("USE units and ZUP codes"), url)] if user.role in MEMBER_READERS else []

    def sections(self, record: DeliverySchedule, user: User) -> Iterator[Section]:
        lines = record.lines.select_related("company")
        empty = _("No trade delivers on that day.")
        yield table(_("Members"), lines, ["company", CODE, NET], user, empty=empty)
        if lines:
            hours = zip(*(line.net_mw for line in lines), strict=True)
            received = [sum(value for value in hour if value > 0) for hour in hours]
            title = _("Received by members, hour by hour")
            yield hourly_chart(record.market, record.day, received, title=title)
