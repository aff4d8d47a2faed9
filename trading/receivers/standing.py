"""A member that loses its right to trade loses its orders (RIF 2015 §44-47; OTF §46-49)."""

from datetime import datetime
from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from core.actors import Actor
from core.models import Company
from core.venues import Venue
from membership.signals import standing_changed
from trading.engine import commands
from trading.engine.words import Reason
from trading.services import journal


@receiver(standing_changed)
def remove_barred_orders(
    company: Company, venue: str, actor: Actor, at: datetime | None = None, **kwargs: Any
) -> None:
    """The matcher looks up which orders are barred when this command's turn comes.

    So it also catches an order that got in while the change was still uncommitted. With an `at`
    in the future, the command waits in the journal until that very moment.
    """
    command = commands.Remove(company.pk, reason=Reason.STANDING)
    later = at if at and at > timezone.now() else None
    for market in Venue(venue).markets:
        journal.submit(market, command, actor=actor, company_id=company.pk, at=later)
