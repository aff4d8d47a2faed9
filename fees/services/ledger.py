"""What every write to the ledger starts with."""

from django.db import connection

from core.actors import Actor, require
from core.roles import Role


def open_ledger(actor: Actor) -> None:
    """Check the actor, and hold the ledger until the transaction ends.

    Charges, invoices and payments change one another, and each change takes milliseconds, so one
    lock, always taken first, serves better than several. No trading process ever waits for it.
    """
    require(actor, Role.FINANCE)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('fees.ledger'))")
