"""What lies in a backup's folder."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Self

from core.storage import sync
from tge_site.backups import BackupError

FORMAT = 1
MANIFEST = "manifest.json"
CHECKSUMS = "SHA256SUMS"  # as `sha256sum --check` reads them
DUMP = "database.dump"
FILES = "files"
# A demo does not start without these. They open nothing but fictional data.
DEMO_FILES = ("demo-logins.json", "demo-seal.p12")


@dataclass(frozen=True)
class Manifest:
    taken_at: str
    migrations: list[str]
    key_fingerprints: list[str]
    files: int
    damaged_files: list[str]
    checksums_sha256: str
    format: int = FORMAT

    def write(self, folder: Path) -> None:
        (folder / MANIFEST).write_text(json.dumps(asdict(self), indent=2) + "\n")

    @classmethod
    def read(cls, folder: Path) -> Self:
        try:
            fields = json.loads((folder / MANIFEST).read_bytes())
            if fields["format"] != FORMAT:
                raise BackupError("A later release made this backup: restore it with that one.")
            return cls(**fields)
        except (OSError, ValueError, TypeError, KeyError) as error:
            raise BackupError(f"{folder} is not a backup: it has no valid {MANIFEST}.") from error


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def copy(source: IO[bytes], target: Path) -> str:
    """Return the SHA-256 of what was written."""
    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    digest = hashlib.sha256()
    with target.open("wb") as file:
        while chunk := source.read(2**20):
            digest.update(chunk)
            file.write(chunk)
    return digest.hexdigest()


def flush(folder: Path) -> None:
    """Have a folder and everything in it reach the disk."""
    for path in chain(folder.rglob("*"), [folder]):
        sync(path)


def listed(folder: Path) -> Iterator[tuple[PurePosixPath, str]]:
    with (folder / CHECKSUMS).open() as lines:
        for line in lines:
            digest, _, name = line.rstrip("\n").partition("  ")
            yield PurePosixPath(name), digest


def check(folder: Path) -> Manifest:
    """Read every byte of the backup, and refuse it unless all are as they were written."""
    manifest = Manifest.read(folder)
    _compare(folder, PurePosixPath(CHECKSUMS), manifest.checksums_sha256)
    for name, digest in listed(folder):
        _compare(folder, name, digest)
    return manifest


def _compare(folder: Path, name: PurePosixPath, digest: str) -> None:
    if name.is_absolute() or ".." in name.parts:
        raise BackupError(f"The backup is damaged: {name} lies outside it.")
    try:
        if sha256_of(folder / name) != digest:
            raise BackupError(f"The backup is damaged: {name} differs from its checksum.")
    except OSError as error:
        raise BackupError(f"The backup is damaged: {name}: {error.strerror}.") from error
