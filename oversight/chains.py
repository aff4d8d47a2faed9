"""What the hash chains cover, and how they are reckoned.

Published heads depend on every column and every byte here, so none of it may ever change. To
cover more, add a chain.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.models import AuditEntry, Document
from core.text import phrase
from core.venues import Market
from trading.models import Command

ORIGIN = "0" * 64
CHUNK = 2000
Row = dict[str, Any]

_ABOUT = ("about_type__app_label", "about_type__model", "about_id")
_AUDIT = (
    "id", "at", "user_id", "actor", "action", "summaries", *_ABOUT, "about_names", "company_id",
    "details",
)  # fmt: skip
_DOCUMENT = (
    "id", "created_at", "kind", "title", *_ABOUT, "company_id", "filename", "size", "sha256",
)  # fmt: skip
_JOURNAL = (
    "id", "market", "sequence", "kind", "payload", "particulars", "instrument_id", "company_id",
    "user_id", "process", "received_at", "is_scheduled", "key", "state", "effective_at", "facts",
    "result",
)  # fmt: skip


@dataclass(frozen=True)
class Chain:
    """`records` no longer change. `key` tells them apart."""

    name: str
    label: StrOrPromise
    noun: str
    records: QuerySet[Any]
    columns: Sequence[str]
    key: str = "id"

    @property
    def commits_in_order(self) -> bool:
        """Sequence numbers are given under the market's lock. Ids are not."""
        return self.key == "sequence"

    def rows(self, keys: Sequence[int], among: QuerySet[Any] | None = None) -> dict[int, Row]:
        records = self.records if among is None else among
        found = records.filter(**{f"{self.key}__in": keys}).order_by()
        return {row[self.key]: row for row in found.values(*self.columns)}


def _journal_of(market: Market) -> Chain:
    label = phrase(_("Journal: %(market)s"), market=market)
    done = Command.objects.filter(market=market, sequence__isnull=False)
    return Chain(f"journal.{market}", label, "Journal entry", done, _JOURNAL, "sequence")


AUDIT = Chain("audit", _("Audit trail"), "Audit entry", AuditEntry.objects.all(), _AUDIT)
DOCUMENTS = Chain(
    "documents", _("Documents"), "Document", Document.objects.exclude(sha256=""), _DOCUMENT
)
JOURNALS = [_journal_of(market) for market in Market]
CHAINS = {chain.name: chain for chain in [AUDIT, DOCUMENTS, *JOURNALS]}


def _in_utc(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


# A record as the one line of text that is hashed.
line_of = json.JSONEncoder(
    ensure_ascii=False, sort_keys=True, separators=(",", ":"), default=_in_utc
).encode


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def next_digest(previous: str, record_hash: str) -> str:
    """Hashing the record first lets a pack leave it out, and still prove those around it."""
    return sha256(previous + record_hash)


def head_digest(previous: str, day: date, chains: Mapping[str, Mapping[str, Any]]) -> str:
    tips = (f"{name} {tip['position']} {tip['digest']}" for name, tip in sorted(chains.items()))
    return sha256(" ".join([previous, day.isoformat(), *tips]))
