"""Who is a member of which venue, and what it is admitted to."""

from datetime import datetime
from typing import Self, TypeVar

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import Company, Resolution
from core.models.base import never_removed
from core.venues import Market, Venue

M = TypeVar("M", bound=models.Model)


class Category(models.TextChoices):
    """RIF 2015 §24, RIF 2021 §27, OTF §15.1."""

    INVESTMENT_FIRM = "investment_firm", _("Investment firm")
    FOREIGN_INVESTMENT_FIRM = "foreign_investment_firm", _("Foreign investment firm")
    CREDIT_INSTITUTION = "credit_institution", _("Credit institution")
    OTHER = "other", _("Other entity, not an investment firm")


class Account(models.TextChoices):
    OWN = "own", _("own account")
    CLIENT = "client", _("client account")


class PeriodQuerySet(models.QuerySet[M]):
    def in_force(self, at: datetime | None = None) -> Self:
        at = at or timezone.now()
        return self.filter(effective_from__lte=at).not_ended(at)

    def not_ended(self, at: datetime | None = None) -> Self:
        """In force, or yet to begin."""
        later = Q(effective_until__gt=at or timezone.now()) & ~Q(
            effective_until=F("effective_from")
        )
        return self.filter(Q(effective_until=None) | later)


class Period(models.Model):
    """Holds from `effective_from`, and no longer at `effective_until`."""

    effective_from = models.DateTimeField(_("in force from"))
    effective_until = models.DateTimeField(_("in force until"), null=True, blank=True)

    objects = PeriodQuerySet.as_manager()

    class Meta:
        abstract = True


class Membership(Period):
    """One membership agreement. A company that leaves and returns has a new one."""

    company = models.ForeignKey(Company, models.PROTECT, "memberships", verbose_name=_("company"))
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    category = models.CharField(_("category"), max_length=30, choices=Category)
    is_equity_waived = models.BooleanField(_("equity requirement waived"), default=False)
    resolution = models.ForeignKey(Resolution, models.PROTECT, "+", verbose_name=_("resolution"))

    class Meta:
        verbose_name = _("membership")
        verbose_name_plural = _("memberships")
        ordering = ["company__name", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "venue"],
                condition=Q(effective_until=None),
                name="one_membership_of_a_venue",
            )
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.company}: {self.get_venue_display()}"

    def get_absolute_url(self) -> str:
        return reverse("membership-detail", args=[self.pk])


class Admission(Period):
    """Leave to trade on one market, on one account. It lapses with its membership."""

    membership = models.ForeignKey(
        Membership, models.PROTECT, "admissions", verbose_name=_("membership")
    )
    market = models.CharField(_("market"), max_length=10, choices=Market)
    account = models.CharField(_("account"), max_length=10, choices=Account)
    resolution = models.ForeignKey(Resolution, models.PROTECT, "+", verbose_name=_("resolution"))
    # A start or an end that lay ahead when it was decided, and has yet to be signalled.
    signal_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("admission")
        verbose_name_plural = _("admissions")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["membership", "market", "account"],
                condition=Q(effective_until=None),
                name="one_admission_to_a_market",
            )
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.get_market_display()}, {self.get_account_display()}"
