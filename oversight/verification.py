"""For `manage.py verify`: the hash chains, their published heads, the stored files and seals."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from django.conf import settings
from django.core.files import File

from core import seal
from core.calendar import at_warsaw
from core.models import AuditEntry, Document
from core.verifying import Difference, check, counted, in_order_of
from oversight import chains
from oversight.chains import AUDIT, CHAINS, Chain, Row
from oversight.selectors.chains import START, Link, chunks_of, heads, links_of


def chain_holds(chain: Chain) -> str:
    # Heads come newest first, so of those at one position the earliest is kept.
    pinned = {h.chains[chain.name]["position"]: h for h in heads() if chain.name in h.chains}
    last = START
    for link, row in counted(_with_records(chain), chain.name, "links"):
        if link.position != last.position + 1:
            raise Difference(f"The chain {chain.name} has lost its link {last.position + 1}.")
        if row is None:
            name = f"{chain.noun} with {chain.key} {link.key}"
            raise Difference(f"{name} is in the chain {chain.name}, but is no longer stored.")
        name = f"{chain.noun} {row['id']}"
        if chains.sha256(chains.line_of(row)) != link.record_hash:
            raise Difference(f"{name} has changed since the chain {chain.name} took it in.")
        if chains.next_digest(last.digest, link.record_hash) != link.digest:
            raise Difference(f"{name} breaks the chain {chain.name} at link {link.position}.")
        head = pinned.pop(link.position, None)
        if head and head.chains[chain.name]["digest"] != link.digest:
            raise Difference(f"The chain {chain.name} up to {name} is not as published for {head}.")
        last = link
    if pinned:
        head = pinned[min(pinned)]
        raise Difference(f"The chain {chain.name} is shorter than was published for {head}.")
    waiting = chain.records.count() - last.position
    return f"{chain.name}: {last.position} links verified, {waiting} records not yet linked"


def _with_records(chain: Chain) -> Iterator[tuple[Link, Row | None]]:
    for links in chunks_of(chain):
        rows = chain.rows([link.key for link in links])
        yield from ((link, rows.get(link.key)) for link in links)


for _chain in CHAINS.values():
    check(partial(chain_holds, _chain))


@check
def heads_hold() -> str:
    previous, count = chains.ORIGIN, 0
    for head in heads().order_by("day"):
        digest = chains.head_digest(previous, head.day, head.chains)
        if (head.previous, head.digest) != (previous, digest):
            raise Difference(f"The head for {head} does not follow from the one before it.")
        previous, count = digest, count + 1
    return f"{count} daily heads verified; the last is {previous}"


@check
def nothing_is_backdated() -> str:
    """A head covers all that had committed, and no transaction stays open for a whole day."""
    later = None
    for head in heads():
        position = head.chains.get(AUDIT.name, {}).get("position", 0)
        links = links_of(AUDIT).filter(position__gt=position)
        since = links if later is None else links.filter(position__lte=later)
        entries = AuditEntry.objects.filter(id__in=since.values("key"), at__lt=at_warsaw(head.day))
        if odd := min(entries.order_by().values_list("id", flat=True), default=None):
            raise Difference(f"Audit entry {odd} is dated before {head}, whose head lacks it.")
        later = position
    return "No audit entry is backdated"


@check
def files_match_their_hashes() -> str:
    stored = Document.objects.exclude(sha256="").values("id", "title", "file", "sha256")
    count = 0
    for document in counted(in_order_of("id", stored), "documents", "files", every=1000):
        digest = hashlib.sha256()
        with _opened(document) as file:
            for part in file.chunks():
                digest.update(part)
        if digest.hexdigest() != document["sha256"]:
            raise Difference(f"{_name(document)} has a file that differs from its SHA-256.")
        count += 1
    return f"{count} files match their hashes"


@check
def seals_are_intact() -> str:
    if not settings.SEAL_PDFS:
        return "Documents are not sealed here"
    issued = Document.objects.filter(kind__in=seal.SEALED_KINDS).exclude(template="")
    stored = issued.exclude(sha256="").values("id", "title", "file")
    count = 0
    for document in counted(in_order_of("id", stored), "seals", "files", every=1000):
        with _opened(document) as file:
            if not seal.is_intact(file.read()):
                raise Difference(f"{_name(document)} has no seal, or a broken one.")
        count += 1
    return f"{count} seals are intact"


@contextmanager
def _opened(document: Row) -> Iterator[File]:
    try:
        with Document.file.field.storage.open(document["file"]) as file:
            yield file
    except OSError as error:
        raise Difference(f"{_name(document)} has no readable file: {error}.") from error


def _name(document: Row) -> str:
    return f"Document {document['id']} ({document['title']})"
