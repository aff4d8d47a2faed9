"""Links are added after their records have committed, so no writer ever waits for a chain."""

from datetime import timedelta
from typing import Any

from django.db import connection, transaction
from django.db.models import Exists, Max, OuterRef
from django.utils.translation import gettext_lazy as _

from core import audit, bulk, feed
from core.actors import Actor, require
from core.calendar import today
from core.roles import Role
from core.text import phrase
from oversight import chains
from oversight.chains import CHAINS, Chain
from oversight.models import ChainHead, ChainLink
from oversight.selectors.chains import links_of, tip_of

# Ids do not commit in order. A quick pass looks this far back for stragglers; a full one, at all.
LOOK_BACK = 10_000
# A quick pass stops here, so that a backlog does not starve the other sweeps.
CHUNKS_AT_A_TIME = 25


def extend(*, actor: Actor, quickly: bool = False) -> int:
    """Link the records that have committed since, and return how many."""
    require(actor, Role.AUDITOR)
    return sum(_extend(chain, quickly) for chain in CHAINS.values())


def publish_head(*, actor: Actor) -> ChainHead | None:
    """Publish yesterday's head, unless that is done. It covers all that has committed so far."""
    require(actor)
    day = today() - timedelta(days=1)
    published = ChainHead.objects.filter(day__gte=day)
    if published.exists():
        return None
    extend(actor=actor)
    with transaction.atomic():
        _lock("heads")
        if published.exists():
            return None
        last = ChainHead.objects.order_by("day").last()
        previous = last.digest if last else chains.ORIGIN
        tips = {
            name: {"position": tip.position, "digest": tip.digest}
            for name, chain in CHAINS.items()
            if (tip := tip_of(chain)).position
        }
        content: dict[str, Any] = {"day": day, "chains": tips, "previous": previous}
        content["digest"] = chains.head_digest(previous, day, tips)
        head = ChainHead.objects.create(**content)
        feed.publish("chain.head", content, company=None)
        summary = phrase(_("Published the head of the hash chains for %(day)s"), day=day)
        audit.record("chain.publish", summary, actor=actor, about=head, digest=head.digest)
        return head


def _extend(chain: Chain, quickly: bool) -> int:
    after = 0
    if chain.commits_in_order or quickly:
        highest = links_of(chain).aggregate(key=Max("key"))["key"] or 0
        after = highest if chain.commits_in_order else highest - LOOK_BACK
    count = 0
    while keys := _link_next(chain, after):
        after, count = keys[-1], count + len(keys)
        if len(keys) < chains.CHUNK or (quickly and count >= CHUNKS_AT_A_TIME * chains.CHUNK):
            break
    return count


@transaction.atomic
def _link_next(chain: Chain, after: int) -> list[int]:
    _lock(chain.name)
    tip = tip_of(chain)
    if chain.commits_in_order:
        waiting = chain.records.filter(sequence__gt=tip.key)
    else:
        linked = links_of(chain).filter(key__gt=after, key=OuterRef("id"))
        waiting = chain.records.filter(~Exists(linked), id__gt=after)
    rows = waiting.order_by(chain.key).values(*chain.columns)[: chains.CHUNK]
    links: list[dict[str, Any]] = []
    digest = tip.digest
    for position, row in enumerate(rows, tip.position + 1):
        record_hash = chains.sha256(chains.line_of(row))
        digest = chains.next_digest(digest, record_hash)
        place = {"chain": chain.name, "position": position, "key": row[chain.key]}
        links.append(place | {"record_hash": record_hash, "digest": digest})
    bulk.insert(ChainLink, links)
    return [link["key"] for link in links]


def _lock(name: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"oversight.chains.{name}"])
