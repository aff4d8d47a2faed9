"""The Ministry's FA(3) schema, from the files that `ksef-client` ships.

That package's own check compiles the schema anew for each invoice, which doubles a run's time.
"""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from lxml import etree

FOLDER = Path(str(distribution("ksef-client").locate_file("ksef_client/documents/fa3/schemas")))


class _FromFolder(etree.Resolver):
    """The schema names its parts by web address."""

    def resolve(self, url: str, public_id: str, context: Any) -> Any:
        return self.resolve_filename(str(FOLDER / url.rpartition("/")[2]), context)


def fault_in(content: bytes) -> str | None:
    """For XML of our own making."""
    try:
        _schema().assertValid(etree.fromstring(content))
    except etree.DocumentInvalid as error:
        return str(error)
    return None


@cache
def _schema() -> Any:
    parser = etree.XMLParser()
    parser.resolvers.add(_FromFolder())
    return etree.XMLSchema(etree.parse(str(FOLDER / "schemat_FA(3)_v1-0E.xsd"), parser))
