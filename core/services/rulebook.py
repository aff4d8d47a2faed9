"""Amending the rules' numbers and the calendar."""

from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import at_warsaw, today
from core.errors import Conflict, Refusal
from core.forms import NumberField
from core.models import Amendment, CalendarException, Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.rules import PARAMETERS, Parameter, scope_label
from core.services import notices, resolutions
from core.text import phrase, show, verbatim
from core.venues import Market

CALENDAR_KEEPERS = frozenset({Role.CHAIR, Role.BOARD})
_AMENDING = "RIF 2015 §62.1; RIF 2021 XI; OTF §105.1"


def _apply(resolution: Resolution, actor: Actor) -> None:
    terms = resolution.terms
    parameter = PARAMETERS[terms["parameter"]]
    first_day = date.fromisoformat(terms["first_day"])
    # The notice runs from publication, so a draft that has waited may have become too late.
    value = parameter.decode(terms["value"])
    _check_notice(parameter, terms["scope"], value, first_day)
    if resolution.body != _deciding_body(parameter, terms["scope"], value, first_day):
        message = _(
            "The rule has changed since this draft, so another body decides. Draft it anew."
        )
        raise Conflict("other_body", message, rule=_AMENDING)
    until = terms["last_day"] and date.fromisoformat(terms["last_day"]) + timedelta(days=1)
    Amendment.objects.create(
        parameter=parameter.key,
        scope=terms["scope"],
        value=terms["value"],
        effective_from=at_warsaw(first_day),
        effective_until=at_warsaw(until) if until else None,
        resolution=resolution,
    )


AMENDMENT = ResolutionKind(
    "rule_amendment",
    _("Amendment of a rule"),
    frozenset({Role.OFFICER, Role.CHAIR, Role.FINANCE, Role.BOARD}),
    _apply,
)


@transaction.atomic
def draft_amendment(
    *,
    parameter: str,
    scope: str,
    value: str,
    first_day: date,
    last_day: date | None = None,
    reasons: str = "",
    knf_consent: str = "",
    actor: Actor,
) -> Resolution:
    """With a last day the change is temporary, and the earlier value returns after it.

    `knf_consent` names KNF's decision, without which RIF's rulebook does not change.
    """
    require(actor, *AMENDMENT.drafters)
    declared = PARAMETERS.get(parameter)
    if declared is None or (scope or None) not in declared.rules:
        raise Refusal("unknown_rule", _("There is no such rule in this scope."), field="parameter")
    new_value = read_value(declared, value)
    if last_day and last_day < first_day:
        raise Refusal("period", _("The last day is before the first."), field="last_day")
    _check_notice(declared, scope, new_value, first_day)
    with translation.override("pl"):
        name = f"„{declared.label}” ({scope_label(scope)})"
        shown = "nie obowiązuje" if new_value is None else f"wynosi {show(new_value)}"
    period = f"Od dnia {first_day}" + (f" do dnia {last_day}" if last_day else "")
    provisions = [f"{period} parametr {name} {shown}."]
    body = _deciding_body(declared, scope, new_value, first_day)
    if body == Resolution.Body.COUNCIL and declared.basis(scope).startswith("RIF"):
        if not knf_consent.strip():
            message = _("A change of RIF's rulebook needs KNF's consent. Name its decision.")
            raise Refusal(
                "knf_consent_required",
                message,
                rule="RIF 2015 §62.1; RIF 2021 XI",
                field="knf_consent",
            )
        provisions.append(f"Zgoda Komisji Nadzoru Finansowego: {knf_consent.strip().rstrip('.')}.")
    return resolutions.draft(
        AMENDMENT,
        actor=actor,
        title=f"zmiany parametru {name}",
        legal_basis=declared.basis(scope),
        provisions=provisions,
        body=body,
        reasons=reasons,
        venue=Market(scope).venue if scope in Market.values else scope,
        is_public=not declared.confidential,
        effective_at=at_warsaw(first_day),
        terms={
            "parameter": parameter,
            "scope": scope,
            "value": "" if new_value is None else str(new_value),
            "first_day": first_day,
            "last_day": last_day,
        },
    )


def read_value(parameter: Parameter[Any], text: str) -> Any:
    required, maximum = not parameter.optional, parameter.maximum
    fields: dict[type, forms.Field] = {
        time: forms.TimeField(required=required),
        int: forms.IntegerField(required=required, min_value=0, max_value=maximum or 10**12),
        Decimal: NumberField(
            required=required, min_value=0, max_value=maximum or 10**12, decimal_places=4
        ),
    }
    try:
        return fields[parameter.kind].clean(text.strip())
    except ValidationError as error:
        raise Refusal("invalid_value", " ".join(error.messages), field="value") from None


def _deciding_body(parameter: Parameter[Any], scope: str, value: Any, first_day: date) -> str:
    """Ruling: the Board's power to lower fees for a time covers a cut with no last day too."""
    if parameter.rule(scope).is_in_rulebook and not _is_cut(parameter, scope, value, first_day):
        return Resolution.Body.COUNCIL
    return Resolution.Body.BOARD


def _is_cut(parameter: Parameter[Any], scope: str, value: Any, first_day: date) -> bool:
    is_fee = parameter.rule(scope).cut_notice_days is not None
    return is_fee and bool(value < parameter.at(scope, at_warsaw(first_day)))


def _check_notice(parameter: Parameter[Any], scope: str, value: Any, first_day: date) -> None:
    rule = parameter.rule(scope)
    days = rule.notice_days
    if rule.cut_notice_days is not None and _is_cut(parameter, scope, value, first_day):
        days = rule.cut_notice_days
    if months := rule.mid_year_notice_months:
        mid_year = (today() + relativedelta(months=months) - today()).days
        days = 1 if (first_day.month, first_day.day) == (1, 1) else mid_year
    earliest = today() + timedelta(days=max(days, 1))
    if first_day < earliest:
        message = _("The notice period is %(days)s days, so the earliest first day is %(day)s.")
        raise Refusal("notice_period", phrase(message, days=days, day=earliest), field="first_day")


@transaction.atomic
def set_calendar_day(
    *, day: date, is_business_day: bool, reason: str, actor: Actor
) -> CalendarException:
    require(actor, *CALENDAR_KEEPERS)
    if day <= today():
        raise Refusal("past_day", _("Only a day after today can be changed."), field="day")
    exception, _created = CalendarException.objects.update_or_create(
        day=day, defaults={"is_business_day": is_business_day, "reason": reason}
    )
    template = _("%(day)s is a business day") if is_business_day else _("%(day)s is a day off")
    title = phrase(template, day=day)
    audit.record("calendar.set_day", title, actor=actor, about=exception, reason=reason)
    data = {"day": day, "is_business_day": is_business_day}
    notices.publish("calendar.changed", title, verbatim(reason), about=exception, data=data)
    return exception
