"""The rulebooks' numbers as dated data.

Each app declares its parameters in its `rules` module, with the founding value and paragraph for
every venue or market. A resolution amends a value; `Parameter.at` gives the value in
force at any moment, so that a case is judged by the rules under which it began.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal
from typing import Any, Generic, TypeVar

from django.apps import apps
from django.db.models import Q, Subquery, TextField
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.compiled import Compiled
from core.venues import Market, Venue

T = TypeVar("T")

# None is the exchange as a whole. A market with no rule of its own follows its venue.
Scope = Venue | Market | None

PARAMETERS: dict[str, "Parameter[Any]"] = {}


def _amendments(key: Any, scope: Any) -> Any:
    model: Any = apps.get_model("core", "Amendment")
    found = model.objects.filter(parameter=key, scope=scope).order_by("-effective_from", "-id")
    return found.values_list("effective_from", "effective_until", "value")


_AMENDMENTS: Compiled[Any] = Compiled(_amendments, key=TextField(), scope=TextField())


@dataclass(frozen=True)
class Rule(Generic[T]):
    """A founding value. A sample is one that the texts leave to the Board."""

    value: T
    basis: str
    sample: bool = False
    notice_days: int = 14
    cut_notice_days: int | None = None
    # For a value set year by year: a change within a year needs this many months' notice, and
    # one from 1 January only has to be published before then.
    mid_year_notice_months: int | None = None

    @property
    def is_in_rulebook(self) -> bool:
        """Whether a venue's rulebook states the number, and not a text that the Board issues."""
        return self.basis.startswith(("RIF", "OTF")) and self.value is not None and not self.sample


@dataclass(frozen=True)
class Timeline(Generic[T]):
    """Every value of one parameter in one scope, for look-ups that need no further query."""

    founding: T
    newest_first: list[tuple[datetime, datetime | None, T]]

    def at(self, moment: datetime) -> T:
        for start, end, value in self.newest_first:
            if start <= moment and (end is None or moment < end):
                return value
        return self.founding


class Parameter(Generic[T]):
    """One number of the rulebooks. An optional one may be unset, which reads as None.

    A confidential one, and its amendments, are shown to staff and auditors only.
    """

    def __init__(
        self,
        key: str,
        label: StrOrPromise,
        kind: type[Decimal] | type[int] | type[time],
        rules: Mapping[Any, Rule[T]],
        *,
        optional: bool = False,
        maximum: int | None = None,
        confidential: bool = False,
    ) -> None:
        if key in PARAMETERS:
            raise ValueError(f"The parameter {key} is declared twice.")
        self.key = key
        self.label = label
        self.kind = kind
        self.rules: Mapping[Scope, Rule[T]] = rules
        self.optional = optional
        self.maximum = maximum
        self.confidential = confidential
        PARAMETERS[key] = self

    def applies_to(self, scope: str | None) -> bool:
        return any(candidate in self.rules for candidate in _widening(scope))

    def rule(self, scope: str | None = None) -> Rule[T]:
        return self.rules[self._declared(scope)]

    def founding(self, scope: str | None = None) -> T:
        """The value before any amendment. Needs no database."""
        return self.rule(scope).value

    def basis(self, scope: str | None = None) -> str:
        return self.rule(scope).basis

    def at(self, scope: str | None = None, moment: datetime | None = None) -> T:
        return self.timeline(scope).at(moment or timezone.now())

    def timeline(self, scope: str | None = None) -> Timeline[T]:
        rows = _AMENDMENTS.rows(key=self.key, scope=str(self._declared(scope) or ""))
        amendments = [(start, end, self.decode(text)) for start, end, text in rows]
        return Timeline(self.founding(scope), amendments)

    def amended(self, scope: str | None, moment: Any) -> Subquery:
        """For a query that needs the value too. `from_amended` reads what this gives."""
        found = _amendments(self.key, str(self._declared(scope) or ""))
        has_not_ended = Q(effective_until=None) | Q(effective_until__gt=moment)
        return Subquery(found.filter(has_not_ended, effective_from__lte=moment).values("value")[:1])

    def from_amended(self, scope: str | None, text: str | None) -> T:
        return self.founding(scope) if text is None else self.decode(text)

    def decode(self, text: str) -> Any:
        if not text:
            return None
        return time.fromisoformat(text) if self.kind is time else self.kind(text)  # type: ignore[arg-type]

    def _declared(self, scope: str | None) -> Scope:
        for candidate in _widening(scope):
            if candidate in self.rules:
                return candidate
        raise LookupError(f"{self.key} has no rule for {scope}.")


def _widening(scope: str | None) -> list[Scope]:
    if not scope:
        return [None]
    if scope in Market.values:
        return [Market(scope), Market(scope).venue, None]
    return [Venue(scope), None]


def scope_label(scope: str | None) -> StrOrPromise:
    narrowest = _widening(scope)[0]
    return narrowest.label if narrowest else _("The whole exchange")
