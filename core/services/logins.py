"""Personal logins and their API tokens."""

import hashlib
import secrets

from axes.utils import reset as reset_attempts
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Conflict, Forbidden, Refusal
from core.lockout import counted_name
from core.models import ApiToken, Company, User
from core.roles import Role
from core.services import emails
from core.text import phrase
from core.workflow import lock


@transaction.atomic
def create_login(
    *,
    full_name: str,
    email: str,
    role: Role,
    company: Company | None = None,
    is_representative: bool = False,
    username: str = "",
    password: str | None = None,
    language: str = "pl",
    actor: Actor,
) -> User:
    """For services that have already checked the actor. With no password, an invitation is sent."""
    user = User(
        username=username or email.lower(),
        full_name=full_name,
        email=email,
        role=role,
        company=company,
        is_representative=is_representative,
        language=language,
    )
    user.set_password(password)
    taken = Refusal("login_taken", _("This e-mail address already has a login."), field="email")
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        if User.objects.filter(username__iexact=user.username).exists():
            raise taken from None
        raise
    audit.record("login.create", _("Created a login"), actor=actor, about=user, role=role)
    if password is None:
        send_password_link(user)
    return user


def invite_staff(*, full_name: str, email: str, role: Role, actor: Actor) -> User:
    require(actor, Role.ADMINISTRATOR)
    if role == Role.MEMBER:
        raise Refusal("member_login", _("Members invite their own people."), field="role")
    return create_login(full_name=full_name, email=email, role=role, actor=actor)


def password_link(user: User) -> str:
    uid = urlsafe_base64_encode(force_bytes(user.pk))
    return reverse("password-set", args=[uid, default_token_generator.make_token(user)])


def send_password_link(user: User) -> None:
    """An invitation, or a new start after a forgotten password. The link works once."""
    body = _("Your login is %(login)s. Set its password through this link within %(days)s days.")
    emails.queue(
        user.email,
        _("Set your password"),
        phrase(body, login=user.username, days=settings.PASSWORD_RESET_TIMEOUT // 86400),
        language=user.language,
        link=password_link(user),
    )


@transaction.atomic
def set_password(user: User, *, password: str | None, by_email_link: bool, actor: Actor) -> None:
    if actor != user:
        require(actor)
    user.set_password(password)
    if by_email_link:
        user.email_confirmed_at = user.email_confirmed_at or timezone.now()
        reset_attempts(username=counted_name(user.username))
    user.save(update_fields=["password", "email_confirmed_at"])
    audit.record("login.set_password", _("Set a password"), actor=actor, about=user)


@transaction.atomic
def close_login(user: User, *, actor: Actor) -> User:
    """For services that have already checked the actor. Sessions and tokens stop at once."""
    user = lock(user)
    if user.is_active:
        user.is_active = False
        user.save(update_fields=["is_active"])
        user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
        audit.record("login.close", _("Closed a login"), actor=actor, about=user)
    return user


def block_login(user: User, *, actor: Actor) -> User:
    require(actor, Role.ADMINISTRATOR)
    if user == actor:
        raise Conflict("own_login", _("You cannot close your own login."))
    return close_login(user, actor=actor)


def token_digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(*, name: str, actor: User) -> tuple[ApiToken, str]:
    """A token with the actor's own rights, and its secret, which is never shown again."""
    secret = f"tge_{secrets.token_urlsafe(32)}"
    token = ApiToken.objects.create(
        user=actor, name=name, prefix=secret[:10], digest=token_digest(secret)
    )
    summary = phrase(_("Created the API token “%(name)s”"), name=name)
    audit.record("token.create", summary, actor=actor, about=actor, prefix=token.prefix)
    return token, secret


@transaction.atomic
def revoke_token(token: ApiToken, *, actor: User) -> ApiToken:
    if actor != token.user:
        raise Forbidden
    token = lock(token)
    if token.revoked_at:
        raise Conflict("already_revoked", _("The token is already revoked."))
    token.revoked_at = timezone.now()
    token.save()
    summary = phrase(_("Revoked the API token “%(name)s”"), name=token.name)
    audit.record("token.revoke", summary, actor=actor, about=actor, prefix=token.prefix)
    return token
