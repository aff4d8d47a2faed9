"""What the reader refuses before it does any real work."""

from django.utils.translation import gettext as _

from core.limits import MEGABYTE
from core.tables.errors import TableError

MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 250_000
MAX_COLUMNS = 1000
MAX_CELLS = 5_000_000
MAX_ROWS_ABOVE_HEADER = 30
# Checking stops here: a file with so many faults is the wrong file.
MAX_PROBLEMS = 1000


def too_large() -> TableError:
    message = _("The file is larger than %(limit)s MB. Split it into smaller ones.")
    return TableError("file_too_large", message % {"limit": MAX_FILE_BYTES // MEGABYTE})


def too_large_unpacked() -> TableError:
    message = _("The workbook unpacks to more than %(limit)s MB. Split it, or save it as CSV.")
    return TableError("file_too_large", message % {"limit": MAX_UNPACKED_BYTES // MEGABYTE})


def too_wide() -> TableError:
    message = _("The table has more than %(limit)s columns. Delete those that are not needed.")
    return TableError("too_many_columns", message % {"limit": MAX_COLUMNS})


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        message = _("The file has more than %(limit)s rows. Split it into smaller ones.")
        raise TableError("too_many_rows", message % {"limit": MAX_ROWS})
    if cells > MAX_CELLS:
        message = _("The file spans more than %(limit)s cells. Delete those outside the table.")
        raise TableError("too_many_cells", message % {"limit": MAX_CELLS})
