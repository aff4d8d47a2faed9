"""What short codes stand for, and which of them an order needs (EUA 2018)."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_countries import countries
from django_stubs_ext import StrOrPromise
from stdnum.pl import nip, pesel

from core.calendar import today
from core.errors import Refusal
from core.tables import fold
from membership.identifiers import read_lei

OUT_OF_FIRM = "OUT OF FIRM"
# An aggregated order, and one whose client is still to be allocated (RTS 24).
UNNAMED_CLIENTS = ("AGGR", "PNAL")
MARK_FIELDS = ("client_code", "decision_code", "execution_code", "hedging", "on_behalf")
LONG_CODE_LENGTH = 50
NAME_LENGTH = 140


class Holder(models.TextChoices):
    ENTITY = "entity", _("legal entity (LEI)")
    PERSON = "person", _("natural person (national identifier)")
    ALGORITHM = "algorithm", pgettext_lazy("short code", "algorithm")


class Use(models.TextChoices):
    CLIENT = "client", pgettext_lazy("short code", "client")
    DECISION = "decision", pgettext_lazy("short code", "investment decision")
    EXECUTION = "execution", pgettext_lazy("short code", "execution")


class Marks(NamedTuple):
    """What only the member knows about an order, and so may correct."""

    client: str
    decision: str
    execution: str
    hedging: bool

    @classmethod
    def as_entered(
        cls, client: str, decision: str, execution: str, hedging: bool, on_behalf: bool
    ) -> Self:
        if on_behalf:
            return cls(client, OUT_OF_FIRM, OUT_OF_FIRM, hedging)
        return cls(client, decision, execution, hedging)

    def to_define(self) -> Iterator[tuple[Use, str]]:
        if self.client and self.client not in UNNAMED_CLIENTS:
            yield Use.CLIENT, self.client
        for use, code in ((Use.DECISION, self.decision), (Use.EXECUTION, self.execution)):
            if code and not is_out_of_firm(code):
                yield use, code


def is_out_of_firm(code: str) -> bool:
    return fold(code) == "outoffirm"


@dataclass(frozen=True)
class LongCode:
    """`birth_date` is an ISO date, or empty."""

    long_code: str
    first_name: str = ""
    surname: str = ""
    birth_date: str = ""

    @property
    def is_complete(self) -> bool:
        return all(vars(self).values())


NOBODY = LongCode("")


@dataclass(frozen=True)
class Coding:
    """One member's long codes by short code, and its corrections by order."""

    long_codes: dict[str, LongCode]
    corrections: dict[int, Marks]

    def identify(self, marks: Marks) -> tuple[str, ...]:
        client, *firm = (self.long_codes.get(code, NOBODY).long_code for code in marks[:3])
        return (marks.client if marks.client in UNNAMED_CLIENTS else client, *firm)

    def to_json(self) -> bytes:
        long_codes = {code: vars(each) for code, each in self.long_codes.items()}
        return json.dumps([long_codes, self.corrections]).encode()

    @classmethod
    def from_json(cls, content: bytes) -> Self:
        long_codes, corrections = json.loads(content)
        return cls(
            {code: LongCode(**each) for code, each in long_codes.items()},
            {int(order): Marks(*each) for order, each in corrections.items()},
        )


def read_long_code(
    holder: str, long_code: str, first_name: str, surname: str, birth_date: date | None
) -> LongCode:
    """No refusal quotes what it was given, since that may be personal."""
    if not long_code.strip():
        raise _fault("long_code", _("This field is required."))
    if holder == Holder.PERSON:
        if birth_date and not date(1900, 1, 1) <= birth_date < today():
            raise _fault("birth_date", _("This is not a possible date of birth."))
        born = birth_date.isoformat() if birth_date else ""
        return _person(LongCode(long_code, first_name.strip(), surname.strip(), born))
    if first_name or surname or birth_date:
        raise _fault("holder", _("Only a natural person has a name and a date of birth."))
    if holder == Holder.ALGORITHM:
        return LongCode(long_code.strip())
    try:
        return LongCode(read_lei(long_code))
    except Refusal as refusal:
        raise _fault("long_code", refusal.message) from None


def _person(given: LongCode) -> LongCode:
    code = re.sub(r"\s", "", given.long_code).upper()
    if not (re.fullmatch(r"[A-Z]{2}[A-Z0-9#+-]{1,33}", code) and code[:2] in countries):
        message = _("Give the country's two letters and then the number, 35 characters at most.")
        raise _fault("long_code", message)
    if code.startswith("PL"):
        number = code[2:].replace("-", "")
        code = f"PL{number}"
        if pesel.is_valid(number):
            born = pesel.get_birth_date(number).isoformat()
            if given.birth_date not in ("", born):
                raise _fault("birth_date", _("The date of birth differs from that in the PESEL."))
            given = replace(given, birth_date=born)
        elif not (nip.is_valid(number) and number.strip("0")):
            raise _fault("long_code", _("After PL comes a valid PESEL or NIP."))
    return replace(given, long_code=code)


def _fault(field: str, message: StrOrPromise) -> Refusal:
    return Refusal(f"invalid_{field}", message, field=field)
