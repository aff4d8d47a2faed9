"""Who reads the ledger."""

from typing import Any, TypeVar

from django.db.models import QuerySet

from core.models import User
from core.roles import Role

Records = TypeVar("Records", bound=QuerySet[Any])

LEDGER_READERS = frozenset({Role.FINANCE, Role.AUDITOR})
LEDGER_AND_MEMBERS = LEDGER_READERS | {Role.MEMBER}
REPORT_READERS = LEDGER_READERS | {Role.BOARD}


def readable(records: Records, user: User) -> Records:
    """Everything for finance and auditors, and for a member its company's own."""
    if user.role in LEDGER_READERS:
        return records
    return records.filter(company=user.company_id) if user.company_id else records.none()
