from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet

from oversight.chains import CHUNK, ORIGIN, Chain
from oversight.models import ChainHead, ChainLink


class Link(NamedTuple):
    position: int
    key: int
    record_hash: str
    digest: str


START = Link(0, 0, "", ORIGIN)


def heads() -> QuerySet[ChainHead]:
    """They are public."""
    return ChainHead.objects.all()


def links_of(chain: Chain) -> QuerySet[ChainLink]:
    return ChainLink.objects.filter(chain=chain.name).order_by("position")


def tip_of(chain: Chain, *, before: int | None = None) -> Link:
    links = links_of(chain) if before is None else links_of(chain).filter(position__lt=before)
    last = links.values_list(*Link._fields).last()
    return Link(*last) if last else START


def chunks_of(chain: Chain, *, after: int = 0, until: int | None = None) -> Iterator[list[Link]]:
    """The links between two positions, in order, with no cursor left open."""
    links = links_of(chain) if until is None else links_of(chain).filter(position__lte=until)
    while rows := links.filter(position__gt=after).values_list(*Link._fields)[:CHUNK]:
        chunk = [Link(*row) for row in rows]
        yield chunk
        after = chunk[-1].position
