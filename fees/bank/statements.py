"""Bank statements, in MT940 or as a table, read into transfers."""

import hashlib
import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import mt940
from django.utils.translation import gettext as _

from core.tables import Column, Date, Number, TableError, Text, decode_text, fold, read_table
from core.tables.workbooks import is_workbook
from core.text import show

CURRENCY = "PLN"
MAX_ENTRIES = 5000
MAX_MT940_BYTES = 3_000_000
LARGEST_AMOUNT = 10**12

COLUMNS = [
    # Banks often give both days, and both a title and a description. The first of each counts.
    Column("date", Date(), aliases=["data", "data operacji", "data transakcji"], optional=True),
    Column("booking_date", Date(), aliases=["data księgowania"], optional=True),
    Column(
        "amount",
        Number(places=2, minimum=-LARGEST_AMOUNT, maximum=LARGEST_AMOUNT),
        aliases=["kwota", "kwota operacji", "kwota transakcji"],
    ),
    *(
        Column(name, Text(), aliases=aliases, optional=True, default="")
        for name, aliases in {
            "title": ["tytuł", "tytułem", "tytuł przelewu", "tytuł operacji"],
            "description": ["opis", "opis operacji"],
            "payer": ["nadawca", "kontrahent", "nadawca/odbiorca", "dane kontrahenta", "płatnik"],
            "account": ["rachunek", "rachunek nadawcy", "numer rachunku", "nr rachunku", "iban"],
            "reference": ["referencje", "numer referencyjny", "nr transakcji"],
            "currency": ["waluta"],
        }.items()
    ),
]

_MT940 = re.compile(r"^\W*:20:.*?^:60[FM]:", re.MULTILINE | re.DOTALL)
# Some banks frame a message in control characters.
_FRAME = re.compile(r"(?:^|(?<=[\r\x03]))\x01|\x03(?=\s*(?:\x01|\Z))", re.MULTILINE)
# Field 86 with numbered subfields, such as `020~00152~20TITLE`. Banks differ in the separator.
_SUBFIELDS = re.compile(r"\s*\d{3}([~?<^>])\d\d")
# Field 86 with labels, as mBank writes it.
_LABELS = re.compile(r";\s*(Z RACH\.|OD|TYT\.|TNR|ID IPH|DATA STEMPLA):")
_EMPTY_SUBFIELD = "˙ÿ "


@dataclass(frozen=True)
class Transfer:
    received_on: date
    amount: Decimal
    title: str
    payer_name: str
    payer_account: str
    bank_reference: str

    @classmethod
    def of(cls, day: date, amount: Decimal, *texts: str) -> "Transfer":
        title, name, account, reference = (" ".join(text.split()) for text in texts)
        return cls(day, amount, title[:1000], name[:300], account_key(account), reference[:100])

    @property
    def fingerprint(self) -> str:
        """The same in every format in which a bank may export the transfer."""
        facts = f"{self.received_on}|{self.amount:.2f}|{self.payer_account}|{fold(self.title)}"
        return hashlib.sha256(facts.encode()).hexdigest()


@dataclass
class Statement:
    """`transfers` are the incoming ones in PLN. The other entries are only counted."""

    transfers: list[Transfer] = field(default_factory=list)
    skipped: int = 0
    accounts: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)

    def add(self, transfer: Transfer, currency: str) -> None:
        if transfer.amount > 0 and fold(currency) in ("", "pln", "zl"):
            self.transfers.append(transfer)
        else:
            self.skipped += 1
        if len(self.transfers) + self.skipped > MAX_ENTRIES:
            raise _too_long()


def account_key(text: str) -> str:
    """A Polish account as its 26 digits, and any other as letters and digits."""
    return fold(text).upper().removeprefix("PL")[:40]


def read_statement(content: bytes) -> Statement:
    if not is_workbook(content):
        text = decode_text(content, without=_FRAME)
        if _MT940.search(text[:5000].replace("\r", "\n")):
            if len(content) > MAX_MT940_BYTES:
                raise _too_long()
            return _read_mt940(re.sub(r"\r\n?", "\n", text))
    return _read_rows(content)


def _read_rows(content: bytes) -> Statement:
    table = read_table(content, COLUMNS)
    statement = Statement(warnings=list(table.notes))
    for row in table:
        if (day := row["date"] or row["booking_date"]) is None:
            table.reject(row, "date", _("The transfer has no date."))
            continue
        texts = (row["title"] or row["description"], row["payer"], row["account"], row["reference"])
        statement.add(Transfer.of(day, row["amount"], *texts), row["currency"])
    table.raise_if_rejected()
    return statement


def _read_mt940(text: str) -> Statement:
    try:
        # The library splits field 86 in the German way, which loses the payer's account.
        pages = mt940.parse_statements(text.encode(), "utf-8", {"post_transaction_details": []})
    except (ArithmeticError, LookupError, RuntimeError, ValueError) as error:
        raise _damaged() from error
    statement = Statement()
    for page in pages:
        opening, closing = (_balance(page.data, end) for end in ("opening", "closing"))
        entries = [entry.data for entry in page]
        if any("amount" not in entry for entry in entries):
            raise _damaged()
        amounts = [_signed_amount(entry) for entry in entries]
        if opening.amount + sum(amounts) != closing.amount:
            message = _("Statement %(number)s: the entries do not add up to the closing balance.")
            statement.warnings.append(message % {"number": page.data.get("statement_number", "")})
        if opening.currency == CURRENCY:
            statement.accounts.add(account_key(page.data.get("account_identification") or ""))
        for entry, amount in zip(entries, amounts, strict=True):
            day = date.fromordinal(entry["date"].toordinal())
            if entry["status"].upper() == "RC":
                message = _("The bank took back %(amount)s on %(day)s. Undo that payment by hand.")
                statement.warnings.append(message % {"amount": show(-amount), "day": day})
            texts = _details(entry.get("transaction_details") or "")
            reference = entry.get("bank_reference") or ""
            statement.add(Transfer.of(day, amount, *texts, reference), opening.currency)
    return statement


def _balance(data: dict[str, Any], end: str) -> Any:
    balance = data.get(f"final_{end}_balance") or data.get(f"intermediate_{end}_balance")
    if balance is None:
        raise _damaged()
    return balance.amount


def _signed_amount(entry: dict[str, Any]) -> Decimal:
    amount: Decimal = abs(entry["amount"].amount)
    if amount > LARGEST_AMOUNT or amount != round(amount, 2):
        raise _damaged()
    # RD reverses a debit, and RC a credit.
    return amount if entry["status"].upper() in ("C", "RD") else -amount


def _details(text: str) -> tuple[str, str, str]:
    """The title, the payer's name and the payer's account."""
    if start := _SUBFIELDS.match(text):
        parts = text.replace("\n", "").split(start[1])[1:]
        found = {part[:2]: part[2:] for part in parts if part[2:].strip(_EMPTY_SUBFIELD)}
        title = "".join(found.get(str(code), "") for code in range(20, 27))
        # Subfields 27 and 28 hold the name where a bank leaves out 32, and else more of the title.
        more, name = (found.get(a, "") + found.get(b, "") for a, b in [("27", "28"), ("32", "33")])
        return title + more if name else title, name or more, found.get("38") or found.get("31", "")
    _start, *parts = _LABELS.split(text.replace("\n", " "))
    found = dict(zip(parts[::2], parts[1::2], strict=True))
    return found.get("TYT.", text), found.get("OD", ""), found.get("Z RACH.", "")


def _damaged() -> TableError:
    message = _("The MT940 file is damaged or cut short. Download it from the bank again.")
    return TableError("unreadable_file", message)


def _too_long() -> TableError:
    message = _("A statement may have %(count)s entries at most. Export a shorter period.")
    return TableError("file_too_large", message % {"count": MAX_ENTRIES})
