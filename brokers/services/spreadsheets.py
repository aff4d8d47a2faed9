"""A member's list as a spreadsheet: a row for each person, venue and role. It reads back."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import Choices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from brokers.conditions import Particulars, Terms
from brokers.models import Duty, Engagement, Level
from brokers.selectors.register import engagements, kept_venues
from brokers.services import entries, keeping
from core import audit
from core.actors import Actor, require
from core.errors import Forbidden, Refusal
from core.models import Company, User
from core.roles import Role
from core.tables import Boolean, Choice, Column, Row, Source, Text, read_table
from core.tables.imports import Importer, Report
from core.text import in_each_language, phrase
from core.venues import Venue
from membership.models import Account, Employment, LicenceExemption

MAX_ROWS = 500
SUPERVISING, BOTH = "supervising", "both"
BROKER_ROLES = {
    Level.TRADER.value: ["makler", "makler giełdowy", "broker"],
    Level.TRADE_MANAGER.value: [],
    SUPERVISING: ["supervising broker", "makler nadzorujący", "nadzorujący"],
}
OTHER_ROLES = {
    Duty.VIEWER.value: ["obserwator"],
    Duty.TECHNICAL.value: ["techniczny", "dostęp techniczny"],
    Duty.MIFID.value: [],
    Duty.CONTACT.value: ["contact person", "kontakt", "osoba do kontaktu", "osoba kontaktowa"],
}
ACCOUNTS = {
    Account.OWN.value: ["own account", "własny", "rachunek własny"],
    Account.CLIENT.value: ["client account", "klienta", "rachunek klienta"],
    BOTH: ["oba"],
}


class Labelled(Choice):
    """One of a model's choices, by its value or by its label in either language."""

    def __init__(self, choices: type[Choices]) -> None:
        self.source = choices
        super().__init__(choices.values)

    def parse(self, cell: Any, evidence: Any) -> Any:
        labels = {each.value: in_each_language(each.label).values() for each in self.source}
        return Choice(labels).parse(cell, evidence)


def _optional(name: str, kind: Any, *aliases: str, default: Any = "") -> Column:
    return Column(name, kind, aliases=aliases, optional=True, default=default)


COLUMNS = [
    Column("full_name", Text(150), aliases=["imię i nazwisko", "name"]),
    Column("email", Text(254), aliases=["adres e-mail", "e-mail address"]),
    Column("venue", Labelled(Venue), aliases=["platforma", "rynek", "system obrotu"]),
    Column("role", Choice(BROKER_ROLES | OTHER_ROLES), aliases=["rola", "typ dostępu"]),
    _optional("position", Text(150), "pełniona funkcja", "stanowisko"),
    _optional("phone", Text(30), "telefon", "telefon stacjonarny", "telephone"),
    _optional("mobile", Text(30), "telefon komórkowy"),
    _optional("accounts", Choice(ACCOUNTS), "rachunek", "account", default=Account.OWN.value),
    _optional("employment", Labelled(Employment), "zatrudnienie", default="employee"),
    _optional("certificate_number", Text(40), "numer zaświadczenia", "zaświadczenie"),
    _optional("knf_licence_number", Text(30), "numer licencji KNF", "licencja KNF"),
    _optional("licence_exemption", Labelled(LicenceExemption), "zwolnienie z licencji"),
    _optional("is_qualified", Boolean(), "kwalifikacje sprawdzone", "qualified", default=False),
    _optional("end_reason", Text(300), "powód zakończenia"),
]


def load(source: Source, /, *, actor: Actor) -> Report:
    require(actor, Role.MEMBER)
    if not isinstance(actor, User) or not (company := actor.company):
        raise Forbidden
    keeping.require_keeper(actor, company)
    table = read_table(source, COLUMNS)
    if len(table) > MAX_ROWS:
        message = phrase(_("A list has at most %(rows)s rows."), rows=MAX_ROWS)
        raise Refusal("too_many_rows", message)
    changed, seen = 0, set()
    with keeping.keeping(company, (), actor=actor):
        kept = kept_venues(actor, company)
        # Endings go last, so that someone who swaps one role for another keeps their login.
        for row in sorted(table, key=lambda row: bool(row["end_reason"])):
            key = (row["email"].lower(), row["venue"], _duty(row))
            try:
                if key in seen:
                    raise Refusal("repeated_row", _("Another row has this person, venue and role."))
                seen.add(key)
                with transaction.atomic():
                    if _apply(row, company, actor):
                        if row["venue"] not in kept:
                            raise keeping.not_keeper()
                        changed += 1
            except Refusal as refusal:
                column = {"venues": "venue"}.get(refusal.field, refusal.field)
                table.reject(row, column, str(refusal))
        table.raise_if_rejected()
        if changed:
            summary = _("Loaded the list of people from a spreadsheet")
            audit.record("register.import", summary, actor=actor, about=company, changed=changed)
    facts = {"changed": changed, "unchanged": len(table) - changed}
    line = phrase(_("Rows that changed the list: %(changed)s. Unchanged: %(unchanged)s."), **facts)
    return Report([line], facts, warnings=table.notes)


LIST = Importer(
    _("Load a spreadsheet"),
    _(
        "A row for each person, venue and role; start from the downloaded list. New people are "
        "invited. A row with a reason for ending ends that role. Whoever is not in the file stays."
    ),
    frozenset({Role.MEMBER}),
    load,
    COLUMNS,
)


def headings(language: str) -> list[str]:
    return [column.aliases[0] if language == "pl" else column.name for column in COLUMNS]


def rows(user: User) -> list[list[object]]:
    """The user's own company's list, as `load` reads it."""
    listed = engagements(user).filter(company=user.company_id, effective_until=None)
    return [[row.get(c.name, "") for c in COLUMNS] for entry in listed for row in _rows_of(entry)]


def _rows_of(entry: Any) -> Iterator[dict[str, object]]:
    who = {name: getattr(entry, name) for name in Particulars.__dataclass_fields__}
    for terms in entry.brokering:
        yield who | {
            "venue": terms.venue,
            "role": SUPERVISING if terms.is_supervising else terms.level,
            "accounts": BOTH if len(terms.accounts) > 1 else terms.accounts[0].value,
            "employment": terms.employment,
            "certificate_number": terms.certificate.number,
            "knf_licence_number": terms.knf_licence_number,
            "licence_exemption": terms.licence_exemption,
            "is_qualified": gettext("yes"),
        }
    for access in entry.other_accesses:
        yield who | {"venue": access.venue, "role": access.kind}
    for contact in entry.contacting:
        yield who | {"venue": contact.venue, "role": Duty.CONTACT.value}


def _duty(row: Row) -> Duty:
    return Duty.BROKER if row["role"] in BROKER_ROLES else Duty(row["role"])


def _apply(row: Row, company: Company, actor: User) -> bool:
    try:
        validate_email(row["email"])
    except ValidationError as error:
        raise Refusal("invalid_email", error.messages[0], field="email") from None
    venue, duty = row["venue"], _duty(row)
    if row["end_reason"]:
        return _end(row, company, actor)
    # A cell may wrap over several lines.
    who = Particulars(**{n: " ".join(row[n].split()) for n in Particulars.__dataclass_fields__})
    terms = _terms(row) if duty == Duty.BROKER else None
    entry = entries.enlist(company, who, terms, actor=actor)
    details = {name: getattr(who, name) for name in ("position", "phone", "mobile") if row[name]}
    described = entries.describe(entry, actor=actor, **details)
    if terms is None:
        return entries.appoint(entry, venue, duty, actor=actor) or described
    if authorised := entries.authorise(entry, venue, terms, actor=actor):
        keeping.require_statement(row["is_qualified"])
    return authorised or described


def _end(row: Row, company: Company, actor: User) -> bool:
    known = Engagement.objects.filter(company=company, email__iexact=row["email"])
    # A mistyped address must not pass for an ended access, while a repeated file changes nothing.
    if not (entry := known.order_by("id").last()):
        raise Refusal("not_listed", _("Nobody on the list has this address."), field="email")
    ended = entries.end(entry, row["venue"], _duty(row), reason=row["end_reason"], actor=actor)
    if ended:
        entries.settle(entry, actor=actor)
    return ended


def _terms(row: Row) -> Terms:
    return Terms(
        certificate_number=row["certificate_number"],
        accounts=Account.values if row["accounts"] == BOTH else [row["accounts"]],
        level=Level.TRADE_MANAGER if row["role"] == SUPERVISING else row["role"],
        is_supervising=row["role"] == SUPERVISING,
        employment=row["employment"],
        knf_licence_number=row["knf_licence_number"],
        licence_exemption=row["licence_exemption"],
    )
