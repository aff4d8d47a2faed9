"""Stored files reach the disk before the row that names them commits."""

import os
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import FileSystemStorage


def sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class DurableStorage(FileSystemStorage):
    def save(self, name: str | None, content: IO[Any], max_length: int | None = None) -> str:
        name = super().save(name, content, max_length)
        path = Path(self.path(name))
        for each in (path, path.parent, Path(self.location)):
            sync(each)
        return name
