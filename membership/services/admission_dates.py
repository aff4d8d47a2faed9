from django.db import transaction
from django.utils import timezone

from core.actors import Actor, require
from core.workflow import lock
from membership.models import Admission, Membership
from membership.signals import standing_changed


@transaction.atomic
def follow_up(admission: Admission, *, actor: Actor) -> None:
    """Signal a change of scope that lay ahead when it was granted."""
    require(actor)
    admission = lock(admission)
    if admission.signal_at and admission.signal_at <= timezone.now():
        admission.signal_at = None
        admission.save(update_fields=["signal_at"])
        company, venue = admission.membership.company, admission.membership.venue
        standing_changed.send(Membership, company=company, venue=venue, actor=actor)
