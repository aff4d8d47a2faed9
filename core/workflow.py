"""State changes that are safe when two people act at once, or from a stale page.

case = lock(case, "accept")     # waits for others, reloads, refuses if the state moved on
case.accepted_at = timezone.now()
advance(case, "accept", actor=actor)    # runs the transition, saves, writes the audit entry
"""

from typing import Any, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_fsm import can_proceed

from core import audit
from core.actors import Actor
from core.errors import Conflict
from core.models import AuditEntry
from core.text import phrase

M = TypeVar("M", bound=models.Model)


def lock(record: M, transition: str = "") -> M:
    """The record as it stands now, locked until the transaction ends."""
    # NO KEY lets others insert rows that refer to this one in the meantime.
    fresh = record.__class__._default_manager.select_for_update(no_key=True).get(pk=record.pk)
    fresh.__dict__["_is_locked"] = True
    if transition:
        expect(fresh, transition)
    return fresh


def allows(record: models.Model, transition: str) -> bool:
    return can_proceed(getattr(record, transition))


def expect(record: Any, transition: str) -> None:
    if not allows(record, transition):
        message = _("This can no longer be done. The state is now: %(state)s.")
        raise Conflict("wrong_state", phrase(message, state=record.get_state_display()))


def advance(record: Any, transition: str, *, actor: Actor, **details: Any) -> AuditEntry:
    """Run a transition of a locked record. Its label becomes the audit entry's summary."""
    if not record.__dict__.get("_is_locked"):
        raise RuntimeError("Take the record with lock() before advancing it.")
    expect(record, transition)
    step = getattr(record, transition)
    source, summary = record.state, step.label
    step()
    record.save()
    action = f"{record._meta.model_name}.{transition}"
    return audit.record(
        action, summary, actor=actor, about=record, source=source, target=record.state, **details
    )
