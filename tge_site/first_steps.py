"""What a new installation still lacks, on the landing page of whoever can supply it."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import STAFF, Role
from core.text import phrase
from core.ui.navigation import Task
from instruments.models import Instrument, Standard

NEEDED_ROLES = STAFF | {Role.CLEARING}


def first_steps(user: User) -> Iterator[Task]:
    if user.role == Role.ADMINISTRATOR:
        held = set(User.objects.filter(is_active=True).order_by().values_list("role", flat=True))
        for role in Role:
            if role in NEEDED_ROLES and role not in held:
                label = phrase(_("Invite a person for the role: %(role)s"), role=role)
                yield Task(label, reverse("admin:core_user_changelist"))
    elif user.role == Role.CHAIR and not (Instrument.objects.exists() or Standard.objects.exists()):
        label = _("Nothing is listed yet: draft an instrument standard for the Board")
        yield Task(label, reverse("admin:instruments_standard_changelist"))
