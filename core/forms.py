"""Form fields that read input as people type it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, cast

from django import forms
from django.db.models import BLANK_CHOICE_DASH
from django.forms.renderers import TemplatesSetting
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.services.documents import UPLOAD_LIMITS
from core.text import NOTHING

CHOOSE = _("Choose…")
# Goes first in a list where a default could be sent by mistake.
UNCHOSEN = [("", CHOOSE)]


class Renderer(TemplatesSetting):
    form_template_name = "core/forms/form.html"
    field_template_name = "core/forms/field.html"


def _name_the_blank_choice(field: Any) -> None:
    [dashes], label = BLANK_CHOICE_DASH, CHOOSE if field.required else NOTHING
    if isinstance(field, forms.ModelChoiceField):
        if field.empty_label == dashes[1]:
            field.empty_label = label
    elif isinstance(field, forms.ChoiceField):
        choices = list(cast(Any, field.choices))
        if choices[:1] == [dashes]:
            field.choices = [("", label), *choices[1:]]


def _has_nothing_to_choose(field: Any) -> bool:
    if not (field.required and isinstance(field, forms.ChoiceField)):
        return False
    if isinstance(field, forms.ModelChoiceField):
        return not cast(Any, field.queryset).exists()
    return all(value == "" for value, _label in cast(Any, field.choices))


class StepForm(forms.Form):
    """The input of a step. It knows who acts, and on which record if the step has one."""

    def __init__(self, *args: Any, user: User, record: Any = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.record = record
        self.prepare()
        for field in self.fields.values():
            _name_the_blank_choice(field)
            if _has_nothing_to_choose(field):
                field.help_text = _("There is nothing to choose from now.")

    def prepare(self) -> None:
        """Fit the fields' choices and initial values to the user and the record."""

    def offer(self, name: str, choices: Iterable[tuple[Any, Any]]) -> None:
        cast(forms.ChoiceField, self.fields[name]).choices = list(choices)


class NumberField(forms.DecimalField):
    """Reads `1 234,50` and `1234.50` alike, in either language."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        return number_format(value) if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = re.sub(r"\s", "", value).replace(",", ".")
        return super().to_python(value)


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")


class ClockField(forms.TimeField):
    widget = forms.TimeInput(attrs={"type": "time"}, format="%H:%M")


class MomentField(forms.DateTimeField):
    """Warsaw time, to the second."""

    widget = forms.DateTimeInput(
        attrs={"type": "datetime-local", "step": "1"}, format="%Y-%m-%dT%H:%M:%S"
    )


class ReasonField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 4})

    def __init__(self, *, max_length: int = 4000, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)


class ScanField(forms.FileField):
    """For `documents.attach`, which checks the type and the size."""

    widget = forms.FileInput(attrs={"accept": ".pdf,.png,.jpg,.jpeg"})

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"help_text": UPLOAD_LIMITS, **kwargs})


class ReasonForm(StepForm):
    reason = ReasonField(label=_("Reason"))
