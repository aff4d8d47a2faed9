"""Who acts. Every service takes an `actor`, and checks it first."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from core.errors import Forbidden
from core.models import Company, User
from core.roles import Role


@dataclass(frozen=True)
class Process:
    """A worker or a command, named so that the audit trail can say what made a change.

    The name is stored in English. Mark a worker's with `gettext_noop`, and pages translate it.
    """

    name: str

    def __str__(self) -> str:
        return self.name


Actor = User | Process


def user_of(actor: Actor) -> User | None:
    return actor if isinstance(actor, User) else None


def require(actor: Actor, *roles: Role) -> None:
    """Refuse a person who holds none of the roles. The system's own processes are trusted."""
    if isinstance(actor, User) and not (actor.is_active and actor.role in roles):
        raise Forbidden


def require_company(actor: Actor, company: Company, *, representative: bool = False) -> None:
    """Refuse a person who does not work for the company, or who may not represent it."""
    require(actor, Role.MEMBER)
    if not isinstance(actor, User):
        return
    if actor.company_id != company.pk:
        raise Forbidden
    if representative and not actor.is_representative:
        raise Forbidden("not_representative", _("Only the company's representative can do this."))
