"""Where a resolution stands: open to appeal, under appeal, overturned or final."""

from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from core.calendar import has_passed
from core.models import Appeal, Resolution, User
from core.roles import INSIDERS

# An appeal was filed, withdrawn or decided. Arguments: appeal, actor.
appeal_changed = Signal()


def appeals(user: User) -> QuerySet[Appeal]:
    found = Appeal.objects.select_related("company", "resolution", "decision")
    return found if user.role in INSIDERS else found.filter(company=user.company_id)


def appeal_of(resolution: Resolution) -> Appeal | None:
    return Appeal.objects.filter(resolution=resolution).first()


def is_appealable(resolution: Resolution) -> bool:
    """Whether the rules give an appeal at all, whatever the date."""
    return bool(resolution.adopted_at and resolution.company_id and resolution.appeal_days)


def is_open_to_appeal(resolution: Resolution) -> bool:
    is_late = resolution.appeal_deadline and has_passed(resolution.appeal_deadline)
    return is_appealable(resolution) and not is_late and appeal_of(resolution) is None


def is_under_appeal(resolution: Resolution) -> bool:
    return Appeal.objects.filter(resolution=resolution, state=Appeal.State.FILED).exists()


def is_overturned(resolution: Resolution) -> bool:
    return Appeal.objects.filter(resolution=resolution, state=Appeal.State.ALLOWED).exists()


def is_final(resolution: Resolution) -> bool:
    return Resolution.objects.filter(final(), pk=resolution.pk).exists()


def final(path: str = "") -> Q:
    """Resolutions that stand for good. `path` leads to one from the model being filtered."""

    def where(**lookups: object) -> Q:
        return Q(**{f"{path}__{name}" if path else name: value for name, value in lookups.items()})

    return where(state=Resolution.State.ADOPTED) & (
        where(appeal_days=None)
        | where(appeal__isnull=True, appeal_deadline__lt=timezone.now())
        | where(appeal__state__in=[Appeal.State.DISMISSED, Appeal.State.WITHDRAWN])
    )
