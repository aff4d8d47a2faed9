"""The parts of the guided form. They only read input: the services judge it."""

from collections.abc import Collection
from typing import Any, ClassVar

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_countries import countries

from core.forms import DayField, NumberField, ReasonField, ScanField, StepForm
from core.models import Company
from core.venues import Venue
from membership.dossier import questions, sheet
from membership.dossier.questions import Part
from membership.models import Application, BeneficialOwner, Paper
from membership.selectors.applications import last_refusal

_HINTS = {
    "vat_number": _("A Polish company gives its NIP. Spaces and dashes do not matter."),
    "regon": _("For Polish companies."),
    "lei": _("Required for certificate forwards (RTPM)."),
    "correspondence_address": _("If it differs from the seat's."),
    "equity_waiver_grounds": _("Only if your equity is below the venue's minimum."),
    "parent_name": _("Required if you belong to a capital group, as are the next two."),
    "statements_url": _("With an address, you need not attach the statements."),
    "procedures_expected_on": _("Only if you cannot yet make the last declaration."),
    "clearing_participant": _("Required if another entity clears for you."),
    "use_unit_lender": _("Only if the unit is not your own."),
    "zup_code_lender": _("Only if the code is not your own."),
    "knf_licence_number": _("On the RIF, give the number or choose an exemption."),
    "phone": _("With the country code."),
}
_NEVER_REQUIRED = {
    "short_name", "fax", "website", "lei", "regon", "correspondence_address",
    "equity_waiver_grounds", "parent_name", "parent_address", "parent_liability",
    "statements_url", "procedures_expected_on", "clearing_participant", "use_unit_lender",
    "zup_code_lender", "uses_own_software",
}  # fmt: skip


def field_for(model: type[models.Model], name: str) -> forms.Field:
    source: Any = model._meta.get_field(name)
    common: dict[str, Any] = {
        "label": sheet.label(model, name),
        "help_text": _HINTS.get(name, ""),
        "required": not source.blank,
    }
    if name in ("country", "citizenship"):
        return forms.ChoiceField(choices=list(countries), initial="PL", **common)
    if name in ("vat_number", "regon", "lei"):
        return forms.CharField(max_length=40, **common)
    if hasattr(source, "base_field"):
        return forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, **common)
    if isinstance(source, models.BooleanField) and source.null:
        return forms.TypedChoiceField(
            choices=[(True, _("yes")), (False, _("no"))],
            coerce=lambda text: text == "True",
            empty_value=None,
            widget=forms.RadioSelect,
            **common,
        )
    if isinstance(source, models.BooleanField):
        return forms.BooleanField(label=common["label"], initial=source.default, required=False)
    if isinstance(source, models.URLField):
        return forms.URLField(assume_scheme="https", widget=forms.TextInput, **common)
    if isinstance(source, models.DecimalField):
        return NumberField(**common)
    if isinstance(source, models.DateField):
        return DayField(**common)
    if isinstance(source, models.TextField):
        return ReasonField(**common)
    return source.formfield(**common)


class DraftForm(StepForm):
    """Marks what filing will require, yet saves whatever has been filled in so far."""

    use_required_attribute = False

    def ask(self, record: models.Model, names: Collection[str]) -> None:
        for name in names:
            self.fields[name] = field_for(type(record), name)
            self.fields[name].required = name not in _NEVER_REQUIRED
            self.initial[name] = getattr(record, name)

    def full_clean(self) -> None:
        marked = [field for field in self.fields.values() if field.required]
        for field in marked:
            field.required = False
        super().full_clean()
        for field in marked:
            field.required = True


class CompanyForm(DraftForm):
    def prepare(self) -> None:
        company = self.record if isinstance(self.record, Company) else self.record.company
        self.ask(company, questions.COMPANY_FIELDS)


class PartForm(DraftForm):
    part: ClassVar[Part]

    def prepare(self) -> None:
        application = self.record
        names = questions.fields_in(self.part, application)
        if "cause_removed" in names and not last_refusal(application):
            names.remove("cause_removed")
        self.ask(application, names)
        markets = Venue(application.venue).markets
        offered: dict[str, list[Any]] = {
            "category": questions.categories(application.venue),
            "declarations": questions.declarations(application),
            "own_account_markets": markets,
            "client_account_markets": markets,
            "spot_access_markets": application.markets,
        }
        for name in offered.keys() & self.fields.keys():
            self.offer(name, [(each.value, each.label) for each in offered[name]])
        if "category" in self.fields:
            choices = [(each.value, each.label) for each in offered["category"]]
            self.fields["category"].widget = forms.RadioSelect(choices=choices)


def part_form(part: Part) -> type[PartForm]:
    return type(f"{part.title()}Form", (PartForm,), {"part": part})


class OwnerForm(StepForm):
    def prepare(self) -> None:
        for name in ("full_name", "citizenship", "born_on"):
            self.fields[name] = field_for(BeneficialOwner, name)


class PersonForm(StepForm):
    """Adds a row to the list `to` or, with `item`, replaces one."""

    to: ClassVar[str]
    item = forms.ModelChoiceField[Any](None, required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        people = getattr(self.record, self.to).all()
        self.fields["item"].queryset = people  # type: ignore[attr-defined]
        edited = next((row for row in people if str(row.pk) == self.initial.get("item")), None)
        for name in questions.person_fields(people.model):
            self.fields[name] = field_for(people.model, name)
            if edited:
                self.initial[name] = getattr(edited, name)


def person_form(to: str) -> type[PersonForm]:
    return type(f"{to.title()}Form", (PersonForm,), {"to": to})


def key_of(item: models.Model) -> str:
    return f"{item._meta.model_name}-{item.pk}"


class RemovalForm(StepForm):
    item = forms.ChoiceField(label=_("What to remove"))

    def prepare(self) -> None:
        record = self.record
        lists: list[Any] = []
        if isinstance(record, Company) or record.is_for_membership:
            lists.append(sheet.current_owners(getattr(record, "company", record)))
        if isinstance(record, Application):
            lists += [record.signatories.all(), record.contacts.all(), record.brokers.all()]
            lists.append(record.attachments.select_related("document"))
        self._items = {key_of(item): item for rows in lists for item in rows}
        described = (
            (key, f"{item} ({item._meta.verbose_name})") for key, item in self._items.items()
        )
        self.offer("item", described)

    def clean_item(self) -> models.Model:
        return self._items[self.cleaned_data["item"]]


class PapersForm(DraftForm):
    def prepare(self) -> None:
        required = questions.required_papers(self.record)
        attached = set(self.record.attachments.values_list("paper", flat=True))
        for paper in (*required, Paper.TRANSLATION, Paper.OTHER):
            field = ScanField(label=paper.label, required=paper in set(required) - attached)
            field.help_text = _("Already attached. You can add more.") if paper in attached else ""
            self.fields[paper.value] = field


class SignedFormForm(StepForm):
    file = ScanField(label=Paper.SIGNED_FORM.label)


class VenueForm(StepForm):
    venue = forms.ChoiceField(label=_("Venue"), choices=Venue, widget=forms.RadioSelect)


class SupplementForm(StepForm):
    answer = ReasonField(label=_("What you have changed"), required=False)


class AnswerForm(StepForm):
    answer = ReasonField(label=_("Answer"))
    file = ScanField(label=_("File"), required=False)
