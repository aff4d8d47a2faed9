"""Why a file was refused, by row and column."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from core.errors import Refusal

PROBLEMS_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One fault. `row` counts as a spreadsheet does, and `column` is the file's own heading."""

    message: str
    row: int
    column: str = ""
    sheet: str = ""

    def __str__(self) -> str:
        place = _("Row %(row)s") % {"row": self.row}
        if self.column:
            place += ", " + _("column “%(column)s”") % {"column": self.column}
        if self.sheet:
            place += ", " + _("sheet “%(sheet)s”") % {"sheet": self.sheet}
        return f"{place}: {self.message}"


class TableError(Refusal):
    """The file cannot be used, and nothing of it has been."""

    def __init__(self, code: str, message: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__(code, message)
        self.problems = list(problems)

    @classmethod
    def of(cls, problems: Sequence[Problem], *, is_complete: bool = True) -> "TableError":
        ordered = sorted(problems, key=lambda problem: (problem.sheet, problem.row))
        count = f"{len(ordered)}{'' if is_complete else '+'}"
        lines = [_("Nothing was loaded. Faults in the file: %(count)s.") % {"count": count}]
        lines += [str(problem) for problem in ordered[:PROBLEMS_SHOWN]]
        if len(ordered) > PROBLEMS_SHOWN:
            lines.append(_("Only the first %(count)s are shown.") % {"count": PROBLEMS_SHOWN})
        return cls("invalid_rows", "\n".join(lines), ordered)


class CellError(ValueError):
    """A cell's value is not of its column's kind. The reader adds the row and the column."""
