"""Codes from an authenticator app (RFC 6238): required of staff, and open to members."""

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from core import audit
from core.actors import Actor, require
from core.errors import Conflict, Refusal
from core.models import User
from core.roles import Role
from core.workflow import lock


def is_set_up(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user, confirmed=True).exists()


def is_asked_of(user: User) -> bool:
    return (user.is_staff and settings.STAFF_NEED_SECOND_FACTOR) or is_set_up(user)


@transaction.atomic
def begin_set_up(*, actor: User) -> TOTPDevice:
    """A secret for the person's app. It counts from the first right code."""
    lock(actor)
    device, _is_new = TOTPDevice.objects.get_or_create(user=actor, defaults={"confirmed": False})
    if device.confirmed:
        raise Conflict("second_factor_exists", _("Two-step login is already on."))
    return device


def check_code(*, code: str, actor: User) -> None:
    """Each code works once, and each wrong one doubles the wait before the next try."""
    with transaction.atomic():
        device = TOTPDevice.objects.select_for_update().filter(user=actor).first()
        must_wait = device and not device.verify_is_allowed()[0]
        if device and device.verify_token("".join(code.split())):
            if not device.confirmed:
                device.confirmed = True
                device.save()
                summary = _("Turned two-step login on")
                audit.record("login.add_second_factor", summary, actor=actor, about=actor)
            return
    # Raised after the commit, so that the wrong try is counted.
    if must_wait:
        raise Refusal("too_soon", _("Too many wrong codes. Wait a while, then try again."))
    raise Refusal("wrong_code", _("The code is wrong, or has been used."))


@transaction.atomic
def reset(user: User, *, reason: str, actor: Actor) -> User:
    """For a lost phone. Staff set up a new one at their next login."""
    require(actor, Role.ADMINISTRATOR)
    if not TOTPDevice.objects.filter(user=user).delete()[0]:
        raise Conflict("no_second_factor", _("Two-step login is not on."))
    summary = _("Reset two-step login")
    audit.record("login.reset_second_factor", summary, actor=actor, about=user, reason=reason)
    return user
