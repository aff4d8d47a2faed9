from collections.abc import Iterator

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import MomentField, ReasonField, StepForm
from core.models import User
from core.ui.admin import RecordAdmin
from core.ui.cells import Column, Link, badge, page_url
from core.ui.navigation import Group
from core.ui.steps import Step
from core.venues import Market
from oversight.models import Report
from oversight.selectors import reports
from oversight.services import register


def _collection(report: Report) -> object:
    return report.collected_at or badge(_("not collected"), "waiting")


COLLECTED: Column = (_("Collected at"), _collection)


class DeliveryForm(StepForm):
    reason = ReasonField(label=_("How, when and to whom it was delivered"))


class DisturbanceForm(StepForm):
    market = forms.ChoiceField(
        label=_("Market"), choices=[("", _("all markets")), *Market.choices], required=False
    )
    started_at = MomentField(label=_("When it began"))
    description = ReasonField(label=_("What happened, and what has been done"))


@admin.register(Report)
class ReportAdmin(RecordAdmin):
    roles = reports.READERS
    menu = (Group.DECISIONS, "outbox", 6)
    introduction = _(
        "Everything owed to KNF, URE and the clearing house. "
        "A report counts as collected when its recipient first downloads it."
    )
    empty = _("Nothing has been reported yet.")
    columns = [(_("Report"), "title"), "recipient", "day", "produced_at", COLLECTED]
    facts = [
        "kind", "recipient", "market", "day", (_("Text"), "body"), "produced_at", COLLECTED,
        "collected_by", "delivery_note", "document__filename", "document__size",
        "document__is_encrypted", "document__sha256",
    ]  # fmt: skip
    list_filter = ["kind", "market", "recipient", ("collected_at", admin.EmptyFieldListFilter)]
    search_fields = ["document__title"]
    shows_documents = False
    steps = [
        Step(
            "deliver",
            _("Record a delivery outside the system"),
            register.record_delivery,
            register.KEEPERS,
            DeliveryForm,
            when=lambda report, user: not report.collected_at,
            quiet=True,
        )
    ]
    list_steps = [
        Step(
            "disturbance",
            _("Report a disturbance to KNF"),
            register.report_disturbance,
            register.KEEPERS,
            DisturbanceForm,
            done=_("KNF has been told."),
        )
    ]

    def visible(self, user: User) -> QuerySet[Report]:
        return reports.reports(user)

    def heading(self, record: Report, user: User) -> str:
        return record.title

    def links(self, record: Report, user: User) -> Iterator[Link]:
        if file := reports.readable_file(record, user):
            yield Link(_("Download the file"), file.get_absolute_url())
        if record.about and (url := page_url(record.about, user)):
            yield Link(_("Go to the matter"), url)
