from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models, transaction
from django.db.models import Q
from django.db.models.functions import Upper
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.roles import Role


class Company(models.Model):
    """An applicant or a member, as Załącznik 1 identifies it.

    Logins, documents and notices belong to a company, which is why it lives here. The
    `membership` app alone creates and changes it.
    """

    name = models.CharField(_("company name"), max_length=250)
    short_name = models.CharField(_("short name"), max_length=60, blank=True)
    code = models.CharField(_("member code"), max_length=12, blank=True)
    street = models.CharField(_("street and number"), max_length=200, blank=True)
    postal_code = models.CharField(_("postal code"), max_length=12, blank=True)
    city = models.CharField(_("city"), max_length=100, blank=True)
    country = models.CharField(_("country"), max_length=2, default="PL")
    correspondence_address = models.TextField(_("correspondence address"), blank=True)
    phone = models.CharField(_("telephone"), max_length=30, blank=True)
    fax = models.CharField(_("fax"), max_length=30, blank=True)
    email = models.EmailField(_("e-mail address"), blank=True)
    website = models.URLField(_("website"), blank=True)
    # A Polish company's NIP as ten digits; any other company's number as its country writes it.
    vat_number = models.CharField(_("NIP or VAT number"), max_length=30, blank=True)
    regon = models.CharField("REGON", max_length=14, blank=True)
    lei = models.CharField("LEI", max_length=20, blank=True)
    created_at = models.DateTimeField(_("registered at"), default=timezone.now)

    class Meta:
        verbose_name = _("company")
        verbose_name_plural = _("companies")
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["code"], condition=~Q(code=""), name="company_code")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def address(self) -> str:
        town = f"{self.postal_code} {self.city}".strip()
        country = self.country if self.country != "PL" else ""
        return ", ".join(part for part in (self.street, town, country) if part)


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.select_related("company").get(username__iexact=username)

    @transaction.atomic
    def create_superuser(self, password: str | None = None, **fields: Any) -> "User":
        """For `createsuperuser`, which knows no services."""
        from core import audit  # Both import the models.
        from core.actors import Process

        user = self.model(role=Role.ADMINISTRATOR, **fields)
        user.set_password(password)
        user.save()
        actor = Process("manage.py createsuperuser")
        audit.record("login.create", _("Created a login"), actor=actor, about=user, role=user.role)
        return user


class User(AbstractBaseUser):
    """A personal login (RIF 2015 §57.1)."""

    username = models.CharField(pgettext_lazy("noun", "login"), max_length=254, unique=True)
    full_name = models.CharField(_("full name"), max_length=150)
    email = models.EmailField(_("e-mail address"))
    role = models.CharField(_("role"), max_length=20, choices=Role)
    company = models.ForeignKey(
        Company, models.PROTECT, "users", verbose_name=_("company"), null=True, blank=True
    )
    is_representative = models.BooleanField(_("represents the company"), default=False)
    is_active = models.BooleanField(pgettext_lazy("login", "active"), default=True)
    language = models.CharField(
        _("language"), max_length=5, choices=settings.LANGUAGES, default="pl"
    )
    email_confirmed_at = models.DateTimeField(_("e-mail confirmed at"), null=True, blank=True)
    notices_read_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["full_name", "email"]

    class Meta:
        verbose_name = pgettext_lazy("account", "login")
        verbose_name_plural = _("logins")
        ordering = ["full_name"]
        constraints = [
            models.UniqueConstraint(Upper("username"), name="username_in_any_case"),
            models.CheckConstraint(
                name="only_members_have_a_company",
                condition=Q(role=Role.MEMBER, company__isnull=False)
                | (~Q(role=Role.MEMBER) & Q(company__isnull=True)),
            ),
        ]

    def __str__(self) -> str:
        return self.full_name

    def get_full_name(self) -> str:
        return self.full_name

    @property
    def is_staff(self) -> bool:
        """Whether the admin opens at all. Each of its pages then names its own roles."""
        return self.role != Role.MEMBER

    def has_perm(self, perm: str, obj: object = None) -> bool:
        """Access goes by role, so whatever relies on Django's permissions stays shut."""
        return False

    def has_module_perms(self, app_label: str) -> bool:
        return False


class ApiToken(models.Model):
    """Only the digest is kept. The secret is random, so a slow hash would add nothing."""

    user = models.ForeignKey(User, models.PROTECT, "tokens", verbose_name=_("owner"))
    name = models.CharField(_("name"), max_length=100)
    prefix = models.CharField(_("starts with"), max_length=12)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("created at"), default=timezone.now)
    revoked_at = models.DateTimeField(_("revoked at"), null=True, blank=True)

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
