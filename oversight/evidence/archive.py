"""A ZIP that is sent while it is made, and ends with a manifest for `sha256sum -c`."""

import hashlib
import io
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django.utils import timezone

MANIFEST = "SHA256SUMS"


class Member(NamedTuple):
    """A stored file brings the hash on record, so that one that was altered fails the manifest."""

    name: str
    content: Iterable[bytes]
    sha256: str = ""


class _Outflow(io.RawIOBase):
    def __init__(self) -> None:
        self.parts: list[bytes] = []

    def write(self, data: Any) -> int:
        self.parts.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        taken, self.parts = b"".join(self.parts), []
        return taken


def zipped(members: Iterable[Member]) -> Iterator[bytes]:
    out, sums = _Outflow(), []
    made_at = timezone.localtime().timetuple()[:6]

    def entry(name: str) -> zipfile.ZipInfo:
        info = zipfile.ZipInfo(name, made_at)
        info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o100644 << 16
        return info

    with zipfile.ZipFile(out, "w") as archive:
        for member in members:
            digest = hashlib.sha256()
            with archive.open(entry(member.name), "w", force_zip64=True) as file:
                for part in member.content:
                    digest.update(part)
                    file.write(part)
                    yield out.take()
            sums.append(f"{member.sha256 or digest.hexdigest()}  {member.name}\n")
        archive.writestr(entry(MANIFEST), "".join(sums))
    yield out.take()
