"""Sign-up. The login has no password until its owner follows the link sent to the address."""

from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone, translation
from django.utils.http import urlsafe_base64_decode
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from core import audit
from core.actors import Actor, Process, require
from core.errors import Refusal
from core.models import Company, Email, User
from core.roles import Role
from core.services import logins
from core.workflow import lock
from membership.services.validation import fill

VISITOR = Process(gettext_noop("sign-up"))
_BETWEEN_EMAILS = timedelta(minutes=10)


@transaction.atomic
def register(
    *,
    company_name: str,
    full_name: str,
    email: str,
    username: str = "",
    language: str = "pl",
    actor: Actor,
) -> User:
    """A new company with its first representative."""
    require(actor)
    company = Company()
    fill(company, {"name": company_name})
    company.save()
    audit.record("company.sign_up", _("Signed up"), actor=actor, about=company)
    return logins.create_login(
        full_name=full_name,
        email=email,
        username=username,
        role=Role.MEMBER,
        company=company,
        is_representative=True,
        language=language,
        actor=actor,
    )


def sign_up(*, company_name: str, full_name: str, email: str) -> User | None:
    """Register, or send a known address its link again. The visitor must not learn which."""
    known = list(User.objects.filter(email__iexact=email))
    if not known:
        try:
            return register(
                company_name=company_name,
                full_name=full_name,
                email=email,
                language=translation.get_language() or "pl",
                actor=VISITOR,
            )
        except Refusal as refusal:
            if refusal.code != "login_taken":
                raise
    recent = Email.objects.filter(created_at__gt=timezone.now() - _BETWEEN_EMAILS)
    if not recent.filter(to__iexact=email).exists():
        for user in known:
            if user.is_active:
                logins.send_password_link(user)
    return None


@transaction.atomic
def confirm(*, link: str, password: str) -> str:
    """For programs: confirm a new address by its e-mailed link. Returns an API token."""
    user = _owner_of(link)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refusal("weak_password", " ".join(error.messages), field="password") from None
    logins.set_password(user, password=password, by_email_link=True, actor=user)
    return logins.create_token(name="sign-up", actor=user)[1]


def _owner_of(link: str) -> User:
    new = User.objects.filter(role=Role.MEMBER, is_active=True, email_confirmed_at=None)
    try:
        uid, token = link.rstrip("/").split("/")[-2:]
        user = lock(new.get(pk=int(urlsafe_base64_decode(uid))))
    except (ValueError, User.DoesNotExist):
        user = None
    if user is None or not default_token_generator.check_token(user, token):
        raise Refusal("invalid_link", _("This link has been used or has expired."), field="link")
    return user
