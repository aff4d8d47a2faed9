"""The stretch of each hash chain that leads from a file's records to a published head."""

import json
from collections.abc import Iterator
from typing import Any

from django.db.models import Max, Min, QuerySet

from oversight import chains
from oversight.chains import Chain
from oversight.evidence.archive import Member
from oversight.selectors.chains import chunks_of, heads, links_of, tip_of
from oversight.selectors.files import File
from trading.models import Command


def proofs(file: File) -> Iterator[Member]:
    published = list(heads().order_by("day").values("day", "chains", "previous", "digest"))
    yield Member("heads.json", [json.dumps(published, default=str, indent=1).encode()])
    commands = file.commands
    if not file.is_period:
        ids = {
            *commands.values_list("pk", flat=True),
            *file.events.values_list("command", flat=True),
        }
        commands = Command.objects.filter(pk__in=ids)
    shown: list[tuple[Chain, QuerySet[Any]]] = [
        (chains.AUDIT, file.entries),
        (chains.DOCUMENTS, file.documents),
        *((chain, chain.records & commands) for chain in chains.JOURNALS),
    ]
    for chain, records in shown:
        own = links_of(chain).filter(key__in=records.values(chain.key))
        span = own.aggregate(first=Min("position"), last=Max("position"))
        if span["first"] is None:
            continue
        pinned = (head["chains"].get(chain.name, {}).get("position", 0) for head in published)
        end = next((position for position in pinned if position >= span["last"]), None)
        lines = _lines(chain, records, span["first"], end or tip_of(chain).position)
        yield Member(f"chains/{chain.name}.txt", lines)


def _lines(chain: Chain, records: QuerySet[Any], first: int, last: int) -> Iterator[bytes]:
    """Where the stretch starts; then each record or, for one outside the file, only its hash."""
    start = tip_of(chain, before=first)
    yield f"{chain.name} {start.position} {start.digest}\n".encode()
    for links in chunks_of(chain, after=start.position, until=last):
        rows = chain.rows([link.key for link in links], among=records)
        lines = (
            chains.line_of(rows[link.key]) if link.key in rows else link.record_hash
            for link in links
        )
        yield "".join(f"{line}\n" for line in lines).encode()
