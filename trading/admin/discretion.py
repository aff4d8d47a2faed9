from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.money import round_to_grosz
from core.ui.admin import RecordAdmin
from core.ui.cells import Column, Link, label_of
from core.ui.navigation import Group
from core.ui.sections import Section, table
from core.ui.steps import Step
from trading.forms.discretion import CapForm, EmergencyForm, EstablishForm
from trading.models import DiscretionAnalysis, DiscretionReference, DiscretionSwitch
from trading.models.discretion import AVERAGES
from trading.selectors import discretion as selectors
from trading.selectors.orders import OVERSEERS
from trading.services import discretion, discretion_references
from trading.services.exchange import OPERATORS
from trading.views.discretion import ANALYSIS_COLUMNS, ReferenceRecord, SwitchRecord, analysis_of


@admin.register(DiscretionSwitch)
class SwitchAdmin(SwitchRecord, RecordAdmin):
    roles = OVERSEERS
    menu = (Group.TRADING, "compress", 42)
    list_filter = ["state", "direction"]
    steps = [
        Step(
            "decide",
            _("Switch from the next session"),
            discretion.decide,
            OPERATORS,
            transition="decide",
            explanation=_("The decision is published at once. A session under way is not touched."),
        ),
        Step(
            "decline",
            _("Leave the cap as it is"),
            discretion.decline,
            OPERATORS,
            ReasonForm,
            transition="decline",
        ),
    ]

    def list_links(self, user: User) -> Sequence[Link]:
        return [
            Link(
                _("Discretion parameters"), reverse("admin:trading_discretionreference_changelist")
            ),
            Link(
                _("Analyses after sessions"), reverse("admin:trading_discretionanalysis_changelist")
            ),
        ]


def _is_latest(reference: DiscretionReference, user: User) -> bool:
    return selectors.references_on().get(reference.scope) == reference


def _change(old: Decimal, new: Decimal) -> Decimal | None:
    return round_to_grosz((new - old) * 100 / old) if old else None


@admin.register(DiscretionReference)
class ReferenceAdmin(ReferenceRecord, RecordAdmin):
    roles = OVERSEERS
    list_filter = ["state", "kind", "product"]
    list_steps = [
        Step(
            "establish",
            _("Set first parameters"),
            discretion_references.establish,
            OPERATORS,
            EstablishForm,
            explanation=_(
                "The averages come from the previous calendar year. With no session in it, they "
                "start at zero. Nothing is proposed for a series that has no parameters."
            ),
        )
    ]
    steps = [
        Step(
            "approve",
            _("Approve and publish"),
            discretion_references.approve,
            OPERATORS,
            CapForm,
            transition="approve",
        ),
        Step(
            "keep",
            _("Keep the parameters in force"),
            discretion_references.keep,
            OPERATORS,
            ReasonForm,
            transition="decline",
            when=lambda reference, user: reference.kind == DiscretionReference.Kind.QUARTERLY,
        ),
        Step(
            "emergency",
            _("Change in an emergency"),
            discretion_references.change_in_emergency,
            OPERATORS,
            EmergencyForm,
            when=_is_latest,
            explanation=_("The change applies, and is published, at once."),
            danger=True,
        ),
    ]

    def sections(self, record: DiscretionReference, user: User) -> Iterable[Section]:
        current = selectors.references_on().get(record.scope)
        if current and record.state == DiscretionReference.State.PROPOSED:
            columns: list[Column] = [
                (_("Parameter"), lambda name: capfirst(label_of(type(record), name))),
                (_("In force"), lambda name: getattr(current, name)),
                (_("Last four quarters"), lambda name: getattr(record, name)),
                (
                    _("Change (%)"),
                    lambda name: _change(getattr(current, name), getattr(record, name)),
                ),
            ]
            yield table(_("Comparison"), AVERAGES, columns, user)


@admin.register(DiscretionAnalysis)
class AnalysisAdmin(RecordAdmin):
    roles = OVERSEERS
    columns = [(_("Instrument"), "instrument__code"), *ANALYSIS_COLUMNS]
    facts = ["instrument", *ANALYSIS_COLUMNS, "trade_count", "reference"]
    list_filter = ["instrument__product", "day"]
    search_fields = ["=instrument__code"]

    def visible(self, user: User) -> QuerySet[DiscretionAnalysis]:
        return selectors.analyses(user)

    def sections(self, record: DiscretionAnalysis, user: User) -> Iterable[Section]:
        return analysis_of(record.instrument, user)
