"""What each kind of resolution does. Apps declare their kinds; `core` runs the procedure."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any

from django_stubs_ext import StrOrPromise

from core.roles import Role

if TYPE_CHECKING:
    from core.actors import Actor
    from core.models import Company, Resolution

KINDS: dict[str, "ResolutionKind"] = {}

Effect = Callable[["Resolution", "Actor"], object]


@dataclass(frozen=True)
class Copy:
    """One PDF of a resolution. Only the first copy, the complete one, is for staff."""

    company: "Company | None" = None
    is_public: bool = False
    facts: Mapping[str, Any] = field(default_factory=dict)


def one_copy(resolution: "Resolution") -> Iterable[Copy]:
    return [Copy(resolution.company, resolution.is_public)]


@dataclass(frozen=True)
class ResolutionKind:
    """`apply` and `on_discard` run in the Board's transaction, and may refuse it whole."""

    code: str
    label: StrOrPromise
    drafters: frozenset[Role]
    apply: Effect
    on_discard: Effect | None = None
    needs_reasons: bool = False
    template: str = "documents/resolution.html"
    copies: Callable[["Resolution"], Iterable[Copy]] = one_copy
    on_delivery: Effect | None = None
    # Undoes a resolution that lost on appeal. It gets that one, and the Supervisory Board's.
    overturn: Callable[["Resolution", "Resolution", "Actor"], object] | None = None
    # When the Supervisory Board should decide an appeal filed at the given moment.
    appeal_decide_by: Callable[["Resolution", datetime], datetime] | None = None
    appeal_stays: bool = False

    def __post_init__(self) -> None:
        if KINDS.setdefault(self.code, self) is not self:
            raise ValueError(f"The resolution kind {self.code} is declared twice.")


def kind_choices() -> list[tuple[str, str]]:
    return sorted(((code, str(kind.label)) for code, kind in KINDS.items()), key=lambda c: c[1])
