from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.models import User
from core.text import actor_in_words
from core.ui.admin import RecordAdmin
from core.ui.cells import Column
from core.ui.navigation import Group
from core.ui.sections import Section, as_stored, prose
from trading.choices import Account, Side, Validity
from trading.models import Command, Order
from trading.refusals import refusal_of
from trading.selectors import orders as selectors
from trading.units import decimal


def _sender(entry: Command) -> User | str:
    return entry.user or actor_in_words(f"system ({entry.process})")


def _term(label: StrOrPromise, key: str, read: Callable[[Any], Any]) -> Column:
    def value(entry: Command) -> Any:
        stored = (entry.particulars | entry.payload).get(key)
        return None if stored is None else read(stored)

    return label, value


_TERMS = [
    _term(_("Side"), "side", Side),
    _term(_("Price"), "price", decimal),
    _term(_("Volume"), "volume", Decimal),
    _term(_("Validity"), "validity", Validity),
    _term(_("Account"), "account", Account),
    _term(_("Trading day"), "day", str),
]


@admin.register(Command)
class CommandAdmin(RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.TRADING, "receipt_long", 80)
    sortable_by = ()
    columns = ["received_at", "market", "sequence", "kind", "instrument", "company", "state"]
    facts = [
        "state", "kind", "market", "instrument", "company",
        (_("Order"), lambda entry: Order.objects.filter(pk=entry.order_id).first()),
        *_TERMS, (_("Sent by"), _sender),
        "received_at", "is_scheduled", "sequence", "effective_at",
    ]  # fmt: skip
    list_filter = ["state", "market", "kind"]
    search_fields = ["=company__code", "=instrument__code"]

    def visible(self, user: User) -> QuerySet[Command]:
        return selectors.journal(user).select_related("instrument", "company")

    def sections(self, record: Command, user: User) -> Iterable[Section]:
        if refusal := refusal_of(record):
            yield prose(_("Why it was refused"), str(refusal))
        yield as_stored(
            _("The entry as a replay reads it, with prices in grosz."),
            payload=record.payload,
            particulars=record.particulars,
            facts=record.facts,
            result=record.result,
        )
