"""From bytes to grids of cells. The content tells the format, never the file's name."""

import codecs
import csv
import io
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Protocol

from django.utils.translation import gettext as _

from core.tables import limits
from core.tables.cells import Cell
from core.tables.errors import Problem, TableError

CHUNK_BYTES = 2**18
DELIMITERS = ";,\t|"
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The two Polish code pages differ in ą, ś and ź, and only Windows uses the bytes 80 to 9F.
WINDOWS_1250_ONLY = re.compile(rb"[\x80-\x9f\xa5\xb9]")
ISO_8859_2_ONLY = re.compile(rb"[\xa1\xa6\xac\xb1\xb6\xbc]")
POLISH_LETTERS = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
POLISH_BYTES = frozenset(POLISH_LETTERS.encode("windows-1250"))
ASCII_BYTES = bytes(range(128))
LATIN_CHARACTER = re.compile("[\xa0-\u017f\u2013-\u201e]")
# Latin words have plain letters among the accented ones; Cyrillic or Chinese in a code page do not.
ACCENTED_RUN = re.compile(rb"[\xa1-\xff]{4,}")
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")

Line = tuple[int, list[Cell]]


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


Source = bytes | str | os.PathLike[str] | Readable


def read_chunks(source: Source) -> Iterator[bytes]:
    """The content of an upload, an open file or a path, for a reader that sets its own limit."""
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                yield from read_chunks(file)
        except OSError as error:
            message = _("The file %(path)s cannot be opened: %(reason)s.")
            details = {"path": source, "reason": error.strerror}
            raise TableError("unreadable_file", message % details) from error
    else:
        stream = io.BytesIO(source) if isinstance(source, bytes) else source
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk


def read_bytes(source: Source) -> bytes:
    return joined(read_chunks(source))


def joined(chunks: Iterable[bytes]) -> bytes:
    """A whole file, within the size limit."""
    content = bytearray()
    for chunk in chunks:
        content += chunk
        if len(content) > limits.MAX_FILE_BYTES:
            raise limits.too_large()
    if not content.strip():
        raise TableError("empty_file", _("The file is empty."))
    return bytes(content)


def decode_text(content: bytes, *, without: re.Pattern[str] | None = None) -> str:
    """Text in UTF-8, UTF-16, UTF-32, Windows-1250 or ISO 8859-2.

    `without` finds control characters that the format allows, and which are dropped.
    """
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        raise _not_text(error.object.count(b"\n", 0, error.start) + 1) from error
    if without:
        text = without.sub("", text)
    if control := CONTROL_CHARACTER.search(text):
        raise _not_text(text.count("\n", 0, control.start()) + 1)
    return text.replace("\ufeff", "").rstrip("\x1a")


def marked_encoding(content: bytes) -> str | None:
    """What a byte order mark, or the zeros of UTF-16, tell at the start of a file."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:200]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _encoding(content: bytes) -> str:
    if marked := marked_encoding(content):
        return marked
    high_bytes = set(content.translate(None, ASCII_BYTES))
    # "SPÓŁKA" in Windows-1250 is also valid UTF-8, but no Latin letter in UTF-8 looks Polish.
    if not high_bytes <= POLISH_BYTES and _is_utf_8(content):
        return "utf-8"
    if ISO_8859_2_ONLY.search(content) and not WINDOWS_1250_ONLY.search(content):
        encoding = "iso-8859-2"
    else:
        encoding = "windows-1250"
    for run in ACCENTED_RUN.finditer(content):
        if not set(run[0].decode(encoding)) <= set(POLISH_LETTERS):
            message = _("Line %(line)s is in an encoding that is not Polish. Save it as UTF-8.")
            line = content.count(b"\n", 0, run.start()) + 1
            raise TableError("unreadable_file", message % {"line": line})
    return encoding


def _is_utf_8(content: bytes) -> bool:
    """UTF-8 with a stray byte is still UTF-8: a code page would garble every accent in it."""
    text = content.decode(errors="replace")
    stray_bytes = text.count("\ufffd") - content.count("\ufffd".encode())
    return not stray_bytes or stray_bytes <= LATIN_CHARACTER.subn("", text)[1]


def _not_text(line: int) -> TableError:
    message = _(
        "Line %(line)s holds a byte that is not text. The file is damaged, mixes encodings, "
        "or is neither CSV nor XLSX."
    )
    return TableError("unreadable_file", message % {"line": line})


def not_a_table() -> TableError:
    message = _("The file is damaged, or is neither CSV nor XLSX. Save it in one of these formats.")
    return TableError("unreadable_file", message)


def csv_lines(text: str, delimiter: str) -> Iterator[Line]:
    """Each record with its number. A quote left open is a fault: it would swallow later rows."""
    # Spaces after a closing quote are harmless, but the strict parser would stop at them.
    if '" ' in text:
        text = re.sub(rf'(?<![^{delimiter}\r\n]) *("(?:[^"]|"")*+") *', r"\1", text)
    records = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    number = cells = 0
    try:
        for number, record in enumerate(records, start=1):
            cells += len(record)
            limits.check_extent(number, cells)
            yield number, list(record)
    except csv.Error as error:
        message = _("A quotation mark is not closed or is out of place, or a value is too long.")
        raise TableError.of([Problem(message, number + 1)]) from error
