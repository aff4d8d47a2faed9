"""A member's delivery schedules in the portal, and what the admin shares with it."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.calendar import WARSAW, today
from core.forms import DayField, StepForm
from core.models import User
from core.roles import Role
from core.tables import download
from core.ui.cells import Column, Link, badge
from core.ui.charts import Chart, Series
from core.ui.portal import PortalPages
from core.ui.sections import Section
from core.ui.steps import Step
from instruments.profiles import hours_of
from trading.models import ScheduleLine
from trading.models.delivery import DELIVERY_MARKETS
from trading.selectors import delivery
from trading.selectors.orders import READERS_AND_MEMBERS

CODE: Column = (_("Code"), lambda line: line.code or badge(_("no code"), "bad"))
NET: Column = (_("Bought less sold (MWh)"), "net_mwh")


class DeliveryDayForm(StepForm):
    market = forms.ChoiceField(label=_("Market"), choices=DELIVERY_MARKETS)
    day = DayField(label=_("Delivery day"), initial=lambda: today() + timedelta(days=1))


def _download_forecast(*, market: str, day: date, actor: User) -> HttpResponse:
    rows = delivery.hourly_rows(market, day, delivery.forecast(actor, market, day))
    file = download(f"grafik-{market}-{day}", delivery.HEADINGS, rows, file_format="xlsx")
    assert isinstance(file, HttpResponse)
    return file


FORECAST = Step(
    "forecast",
    _("Download any day's hours"),
    _download_forecast,
    READERS_AND_MEMBERS,
    DeliveryDayForm,
    explanation=_("A workbook made from the trades that stand now. Nothing is issued or sent."),
)


def hourly_chart(market: str, day: date, net_mw: Sequence[int], *, title: StrOrPromise) -> Section:
    """Hours carry their number, since the clock reads 02:00 twice on a 25-hour day."""
    points = [
        (f"{number} ({start.astimezone(WARSAW):%H:%M})", value)
        for number, (start, value) in enumerate(zip(hours_of(market, day), net_mw, strict=True), 1)
    ]
    return Chart(title, [Series("MW", points, "bars")]).section()


class ScheduleLinePages(PortalPages):
    name = "schedule-line"
    roles = {Role.MEMBER}
    title = _("Physical delivery")
    introduction = _(
        "Your net power and gas for each delivery day, as reported to the grid operator. "
        "A gas day runs from 06:00 to 06:00."
    )
    empty = _("None of your trades has reached delivery yet.")
    columns = [
        "schedule__day",
        "schedule__market",
        CODE,
        NET,
        "schedule__revision",
        "schedule__state",
    ]
    facts = [*columns, "schedule__issued_at", "schedule__sent_at"]
    list_steps = [FORECAST]

    def visible(self, user: User) -> QuerySet[ScheduleLine]:
        return delivery.schedule_lines(user)

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(_("USE units and ZUP codes"), reverse("delivery-code-list"))]

    def sections(self, record: ScheduleLine, user: User) -> Iterator[Section]:
        schedule, title = record.schedule, _("Bought less sold, hour by hour")
        yield hourly_chart(schedule.market, schedule.day, record.net_mw, title=title)
