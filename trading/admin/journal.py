import json
from collections.abc import Iterable

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, prose
from trading.models import Command, Order
from trading.refusals import refusal_of
from trading.selectors import orders as selectors

SENDER: Column = (_("Sent by"), lambda entry: entry.user or _("the system"))


@admin.register(Command)
class CommandAdmin(RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.TRADING, "receipt_long", 80)
    columns = ["id", "received_at", "market", "sequence", "kind", "instrument", "company", "state"]
    facts = [
        "state", "kind", "market", "instrument", "company",
        (_("Order"), lambda entry: Order.objects.filter(pk=entry.order_id).first()),
        SENDER, "process", "received_at", "is_scheduled", "sequence", "effective_at",
    ]  # fmt: skip
    list_filter = ["state", "market", "kind"]
    search_fields = ["=company__code", "=instrument__code"]

    def visible(self, user: User) -> QuerySet[Command]:
        return selectors.journal(user).select_related("instrument", "company")

    def sections(self, record: Command, user: User) -> Iterable[Section]:
        if refusal := refusal_of(record):
            yield prose(_("Why it was refused"), str(refusal))
        stored = filter(None, [record.payload, record.particulars, record.facts, record.result])
        texts = (json.dumps(part, ensure_ascii=False) for part in stored)
        yield prose(_("As stored, with prices in grosz"), *texts)
