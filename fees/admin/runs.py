from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, table
from core.ui.steps import Step
from fees import months
from fees.forms import RunForm
from fees.models import BillingRun
from fees.selectors.access import LEDGER_READERS
from fees.selectors.invoices import billing_runs
from fees.services import billing

PREPARE = Step(
    "prepare",
    _("Invoice a month"),
    billing.prepare_run,
    {Role.FINANCE},
    RunForm,
    explanation=_("You will see a preview first. Nothing is issued until you approve it."),
    done=_("This is the preview. Approve it to issue the invoices."),
)
_MONTH: Column = (_("Month"), lambda record: months.name(record.month))


@admin.register(BillingRun)
class BillingRunAdmin(RecordAdmin):
    roles = LEDGER_READERS
    menu = (Group.FINANCE, "event_repeat", 20)
    columns = [
        _MONTH,
        "state",
        (_("Invoices"), "planned"),
        (_("Net"), "net"),
        ("VAT", "vat"),
        "prepared_at",
        "finished_at",
    ]
    refresh_seconds = 3
    list_steps = [PREPARE]
    steps = [
        Step(
            "approve",
            _("Approve and issue"),
            billing.approve_run,
            {Role.FINANCE},
            transition="approve",
            explanation=_("The invoices get their numbers and go out. They cannot be changed."),
            done=_("The invoices are being issued."),
        ),
        Step(
            "discard",
            _("Discard the preview"),
            billing.discard_run,
            {Role.FINANCE},
            transition="discard",
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[BillingRun]:
        return billing_runs(user)

    def sections(self, record: Any, user: User) -> Iterable[Section]:
        columns: list[Column] = [
            "company", _MONTH, "charge_count", "net", "vat", (_("Gross"), "gross"),
        ]  # fmt: skip
        if record.approved_at:
            counts = {"issued": record.issued, "planned": record.planned}
            words = phrase(_("Issued %(issued)s of %(planned)s"), **counts)
            yield Section(_("Progress"), "fees/progress.html", counts | {"words": words})
            columns.append((_("Invoice"), lambda item: item.invoice or item.problem))
        items = record.items.select_related("company", "invoice")
        yield table(_("Invoices"), items, columns, user)
