from datetime import date
from decimal import Decimal
from typing import Any, Self

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import Resolution
from core.models.base import Workflow, frozen_when, never_removed, transition
from core.venues import Market, Venue
from instruments.codes import Contract, Product, parse_code
from instruments.delivery import PeriodKind
from instruments.grounds import Ground
from instruments.models.listing import ListingCalendar


class InstrumentQuerySet(models.QuerySet["Instrument"]):
    def live(self) -> Self:
        """Listed or suspended, whether or not the first trading day has come."""
        return self.filter(state__in=Instrument.LIVE)

    def quoted_on(self, day: date) -> Self:
        """Live, and within their trading days."""
        return self.live().filter(first_trading_day__lte=day).exclude(last_trading_day__lt=day)

    def tradable_on(self, day: date) -> Self:
        return self.quoted_on(day).filter(state=Instrument.State.LISTED)


class Instrument(Workflow):
    """One series. A historic one is known only from imported results, and cannot be traded."""

    class State(models.TextChoices):
        HISTORIC = "historic", pgettext_lazy("instrument", "historic")
        LISTED = "listed", pgettext_lazy("instrument", "listed")
        SUSPENDED = "suspended", pgettext_lazy("instrument", "suspended")
        EXPIRED = "expired", pgettext_lazy("instrument", "expired")
        REMOVED = "removed", pgettext_lazy("instrument", "removed")

    LIVE = (State.LISTED, State.SUSPENDED)
    tones = {State.LISTED: "good", State.SUSPENDED: "waiting", State.REMOVED: "bad"}

    code = models.CharField(_("code"), max_length=30, unique=True)
    state = FSMField(_("state"), choices=State, default=State.HISTORIC, protected=True)
    product = models.CharField(_("product"), max_length=10, choices=Product)
    market = models.CharField(_("market"), max_length=10, choices=Market)
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    period_kind = models.CharField(_("delivery period"), max_length=10, choices=PeriodKind)
    delivery_start = models.DateTimeField(_("delivery starts"), null=True, blank=True)
    delivery_end = models.DateTimeField(_("delivery ends"), null=True, blank=True)
    contract_size = models.PositiveIntegerField(_("contract size"))

    calendar = models.ForeignKey(
        ListingCalendar,
        models.PROTECT,
        "instruments",
        verbose_name=_("listing calendar"),
        null=True,
        blank=True,
    )
    first_trading_day = models.DateField(_("first trading day"), null=True, blank=True)
    # An allowance has none until the Board ends its trading.
    last_trading_day = models.DateField(_("last trading day"), null=True, blank=True)
    final_settlement_price = models.DecimalField(
        _("final settlement price"), max_digits=12, decimal_places=2, null=True, blank=True
    )
    removal_ground = models.CharField(
        _("ground for removal"), max_length=30, choices=Ground, blank=True
    )
    removed_at = models.DateTimeField(_("removed at"), null=True, blank=True)

    objects = InstrumentQuerySet.as_manager()

    class Meta:
        verbose_name = _("instrument")
        verbose_name_plural = _("instruments")
        ordering = ["market", "product", "period_kind", "delivery_start", "code"]
        constraints = [
            models.CheckConstraint(
                condition=Q(state="historic") | Q(first_trading_day__isnull=False),
                name="listed_has_first_day",
            ),
            models.CheckConstraint(
                condition=Q(first_trading_day__lte=F("last_trading_day")),
                name="trading_days_in_order",
            ),
        ]
        triggers = [
            pgtrigger.Protect(
                name="fixed_at_listing",
                operation=pgtrigger.Update,
                condition=~pgtrigger.Q(old__state="historic")
                & (
                    ~pgtrigger.Q(old__code=pgtrigger.F("new__code"))
                    | ~pgtrigger.Q(old__contract_size=pgtrigger.F("new__contract_size"))
                ),
            ),
            *never_removed(),
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("instrument-detail", args=[self.pk])

    @classmethod
    def from_contract(cls, contract: Contract, **fields: Any) -> "Instrument":
        """An unsaved series with all that its code implies."""
        implied = {
            "code": contract.code,
            "product": contract.product,
            "market": contract.market,
            "venue": contract.venue,
            "period_kind": contract.period_kind,
            "delivery_start": contract.delivery_start,
            "delivery_end": contract.delivery_end,
            "contract_size": contract.contract_size,
        }
        return cls(**implied | fields)

    @property
    def contract(self) -> Contract:
        return parse_code(self.code)

    @property
    def unit(self) -> str:
        """What `contract_size` counts, and what a price is for."""
        return "EUA" if self.market == Market.EUA else "MWh"

    def value_of(self, price: Decimal, volume: int) -> Decimal:
        return price * volume * self.contract_size

    def is_quoted_on(self, day: date) -> bool:
        first, last = self.first_trading_day or date.max, self.last_trading_day or date.max
        return self.state in self.LIVE and first <= day <= last

    @transition(state, State.HISTORIC, State.LISTED, label=_("Listed the series"))
    def enter(self) -> None: ...

    @transition(state, list(LIVE), State.SUSPENDED, label=_("Suspended trading in the series"))
    def suspend(self) -> None: ...

    @transition(state, State.SUSPENDED, State.LISTED, label=_("Resumed trading in the series"))
    def resume(self) -> None: ...

    @transition(state, list(LIVE), State.EXPIRED, label=_("The last trading day has passed"))
    def expire(self) -> None: ...

    @transition(state, list(LIVE), State.REMOVED, label=_("Removed the series from trading"))
    def remove(self) -> None: ...


class Suspension(models.Model):
    """One ground for stopping trade in a series. It trades again when the last of them ends."""

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "suspensions", verbose_name=_("instrument")
    )
    ground = models.CharField(_("ground"), max_length=30, choices=Ground)
    legal_basis = models.CharField(_("legal basis"), max_length=40)
    reason = models.TextField(_("reason"))
    started_at = models.DateTimeField(_("started at"), default=timezone.now)
    until = models.DateTimeField(_("ends by itself at"), null=True, blank=True)
    ended_at = models.DateTimeField(_("ended at"), null=True, blank=True)
    # SZO §40.2: the clearing house's word that its reasons have ceased.
    released_at = models.DateTimeField(_("released by the clearing house"), null=True, blank=True)
    resolution = models.ForeignKey(
        Resolution, models.PROTECT, "+", verbose_name=_("resolution"), null=True, blank=True
    )

    class Meta:
        verbose_name = _("suspension of an instrument")
        verbose_name_plural = _("suspensions of instruments")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["instrument", "ground"],
                condition=Q(ended_at=None),
                name="one_suspension_per_ground",
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__ended_at__isnull=False))

    def __str__(self) -> str:
        return f"{self.instrument}: {self.get_ground_display()}"

    def get_absolute_url(self) -> str:
        return reverse("instrument-suspension-detail", args=[self.pk])
