"""A member's short codes. No audit entry, message or reply but a logged reading names a person."""

from datetime import date

from django.db import models, transaction
from django.http import HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Conflict, Forbidden, Refusal
from core.models import User
from core.roles import Role
from core.services.documents import PERSONAL_DATA_READ
from core.tables import Choice, Column, Date, Source, Table, Text, download, read_table
from core.tables.imports import Importer, Report
from core.text import phrase
from core.workflow import lock
from oversight.long_codes import (
    LONG_CODE_LENGTH,
    NAME_LENGTH,
    UNNAMED_CLIENTS,
    Holder,
    LongCode,
    is_out_of_firm,
    read_long_code,
)
from oversight.models import ShortCode
from oversight.models.mifid import SHORT_CODE_LENGTH
from oversight.selectors.mifid import codes_of, require_keeper

_HOLDERS = {
    Holder.ENTITY: ["LEI", "firma", "podmiot", "osoba prawna"],
    Holder.PERSON: ["national id", "osoba", "osoba fizyczna"],
    Holder.ALGORITHM: ["algo", "algorytm"],
}
COLUMNS = [
    Column("code", Text(SHORT_CODE_LENGTH), aliases=["short code", "kod krótki"]),
    Column("holder", Choice(_HOLDERS), aliases=["kind", "type", "rodzaj", "typ"]),
    Column("long_code", Text(LONG_CODE_LENGTH), aliases=["kod długi"]),
    Column("first_name", Text(NAME_LENGTH), aliases=["imię"], optional=True, default=""),
    Column("surname", Text(NAME_LENGTH), aliases=["nazwisko"], optional=True, default=""),
    Column("birth_date", Date(), aliases=["date of birth", "data urodzenia"], optional=True),
]


@transaction.atomic
def define(
    *,
    code: str,
    holder: str,
    long_code: str,
    first_name: str = "",
    surname: str = "",
    birth_date: date | None = None,
    actor: User,
) -> ShortCode:
    """Say what a short code stands for."""
    company = lock(require_keeper(actor))
    _check_code(code)
    if ShortCode.objects.filter(company=company, code=code, withdrawn_at=None).exists():
        raise Conflict("code_taken", _("This short code is already defined."), field="code")
    made = ShortCode(company=company, code=code)
    made.set_meaning(holder, read_long_code(holder, long_code, first_name, surname, birth_date))
    made.save()
    audit.record("shortcode.define", _("Defined the short code"), actor=actor, about=made)
    return made


@transaction.atomic
def redefine(
    short_code: ShortCode,
    *,
    holder: str,
    long_code: str,
    first_name: str = "",
    surname: str = "",
    birth_date: date | None = None,
    actor: User,
) -> ShortCode:
    """Replace what a short code stands for. Approved reports keep the old meaning."""
    short_code = _kept(short_code, actor)
    meaning = read_long_code(holder, long_code, first_name, surname, birth_date)
    short_code.set_meaning(holder, meaning)
    short_code.save()
    audit.record("shortcode.redefine", _("Changed the long code"), actor=actor, about=short_code)
    return short_code


@transaction.atomic
def withdraw(short_code: ShortCode, *, actor: User) -> None:
    """Give up a short code and erase its personal data. Approved reports keep theirs."""
    short_code = _kept(short_code, actor)
    short_code.withdrawn_at, short_code.personal_data = timezone.now(), b""
    short_code.save()
    audit.record("shortcode.withdraw", _("Withdrew the short code"), actor=actor, about=short_code)


@transaction.atomic
def reveal(short_code: ShortCode, *, actor: User) -> LongCode:
    """The long code, for the member's keeper or KNF. Reading a person's is logged."""
    require(actor, Role.MEMBER, Role.KNF)
    if actor.role == Role.MEMBER:
        require_keeper(actor, short_code.company)
    if short_code.is_personal:
        log_reading(short_code, short_code, actor)
    return short_code.meaning()


@transaction.atomic
def export(*, file_format: str, actor: User) -> HttpResponseBase:
    """Every code with its long code, in the layout that the import reads."""
    company = require_keeper(actor)
    meanings = [(each, each.meaning()) for each in codes_of(company).values()]
    rows = [(each.code, each.holder, *vars(meaning).values()) for each, meaning in meanings]
    headings = [column.name for column in COLUMNS]
    response = download("short-codes", headings, rows, file_format=file_format)
    response["Cache-Control"] = "private, no-store"
    log_reading(company, _("the list of short codes"), actor)
    return response


@transaction.atomic
def load(source: Source, /, *, actor: Actor) -> Report:
    if not isinstance(actor, User):
        raise Forbidden
    company = require_keeper(actor)
    table = read_table(source, COLUMNS)
    meanings = _meanings(table)
    defined, changed = codes_of(lock(company)), []
    for code, (holder, meaning) in meanings.items():
        each = defined.get(code) or ShortCode(company=company, code=code)
        if not each.pk or (each.holder, each.meaning()) != (holder, meaning):
            each.set_meaning(holder, meaning)
            changed.append(each)
    new, old = [each for each in changed if not each.pk], [each for each in changed if each.pk]
    ShortCode.objects.bulk_create(new, batch_size=1000)
    fields = ["holder", "long_code", "personal_data", "has_particulars", "defined_at"]
    ShortCode.objects.bulk_update(old, fields, batch_size=200)
    same = len(meanings) - len(changed)
    facts = {"added": len(new), "changed": len(old), "unchanged": same}
    text = _("Short codes added: %(added)s, changed: %(changed)s, unchanged: %(unchanged)s.")
    summary, codes = phrase(text, **facts), [each.code for each in changed]
    audit.record("shortcode.import", summary, actor=actor, about=company, codes=codes)
    return Report([summary], facts, warnings=table.notes)


SPREADSHEET = Importer(
    _("Import short codes"),
    _("A row defines its short code, or replaces its long code. Other codes stay as they are."),
    frozenset({Role.MEMBER}),
    load,
    COLUMNS,
)


def log_reading(about: models.Model, what: object, actor: User) -> None:
    summary = phrase(_("Read personal data: %(what)s"), what=what)
    audit.record(PERSONAL_DATA_READ, summary, actor=actor, about=about)


def _meanings(table: Table) -> dict[str, tuple[str, LongCode]]:
    meanings: dict[str, tuple[str, LongCode]] = {}
    for row in table:
        try:
            _check_code(row["code"])
            meaning = read_long_code(*(row[column.name] for column in COLUMNS[1:]))
        except Refusal as refusal:
            table.reject(row, refusal.field, str(refusal))
            continue
        if meanings.setdefault(row["code"], (row["holder"], meaning)) != (row["holder"], meaning):
            table.reject(row, "code", str(_("An earlier row gives this code another meaning.")))
    table.raise_if_rejected()
    return meanings


def _check_code(code: str) -> None:
    if not code or code in UNNAMED_CLIENTS or is_out_of_firm(code):
        message = _("AGGR, PNAL and OUT OF FIRM have fixed meanings, and need no long code.")
        raise Refusal("reserved_code", message, field="code")


def _kept(short_code: ShortCode, actor: User) -> ShortCode:
    lock(require_keeper(actor, short_code.company))
    short_code = lock(short_code)
    if short_code.withdrawn_at:
        raise Conflict("wrong_state", _("This short code has been withdrawn."))
    return short_code
