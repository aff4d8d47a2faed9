"""The order-book table. Only the matcher writes these rows, and only while it holds their locks."""

from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from core.models.base import append_only
from core.venues import Market
from instruments.models import Instrument
from trading.choices import Phase

SUSPENDED = "suspended"


def _decimal(label: Any) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=12, decimal_places=2, null=True, blank=True)


class MarketState(models.Model):
    """What a market's books share. `sequence` is that of the last command applied."""

    market = models.CharField(_("market"), max_length=10, choices=Market, primary_key=True)
    sequence = models.BigIntegerField(_("sequence number"), default=0)
    clock = models.DateTimeField(null=True, blank=True)
    day = models.DateField(_("session day"), null=True, blank=True)
    is_open = models.BooleanField(default=False)
    last_priority = models.BigIntegerField(default=0)
    last_trade_serial = models.BigIntegerField(default=0)
    limits = models.JSONField(default=dict, blank=True)
    makers = models.JSONField(default=list, blank=True)
    blocks = models.JSONField(default=list, blank=True)
    # For the screens: the sequence number at which a member's own orders or trades last changed,
    # an instrument's trades, or possibly anything: {"member:7": 41, "trades:3": 38, "all": 2}.
    last_changes = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return self.get_market_display()


class OrderBook(models.Model):
    """One instrument's book, from its first session until it expires or is removed."""

    instrument = models.OneToOneField(
        Instrument, models.PROTECT, related_name="book", verbose_name=_("instrument")
    )
    market = models.CharField(_("market"), max_length=10, choices=Market)
    # That of the last command that changed this book.
    sequence = models.BigIntegerField(_("sequence number"))
    phase = models.CharField(_("phase"), max_length=12, choices=Phase)
    phase_since = models.DateTimeField(_("in this phase since"))
    reference_price = _decimal(_("reference price"))
    last_price = _decimal(_("last price"))
    announced_price = _decimal(_("dynamic reference set by the chair"))
    # As the engine has them: the rulebook's terms, changes for a time, and causes of suspension.
    listed_terms = models.JSONField()
    overrides = models.JSONField(default=dict, blank=True)
    holds = models.JSONField(default=dict, blank=True)

    # The rest follows from the above and the orders. It is kept so that a screen needs one row.
    static_band = _decimal(_("static band (%)"))
    static_low = _decimal(_("lowest limit"))
    static_high = _decimal(_("highest limit"))
    dynamic_band = _decimal(_("dynamic band (%)"))
    dynamic_low = _decimal(_("lowest trade price"))
    dynamic_high = _decimal(_("highest trade price"))
    max_volume = models.PositiveIntegerField(_("most contracts in an order"), null=True, blank=True)
    # The five best levels: {"buy": [{"price": "400.00", "volume": 7, "orders": 2}], "sell": []}.
    depth = models.JSONField()

    class Meta:
        verbose_name = _("order book")
        verbose_name_plural = _("order books")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.instrument)

    @property
    def is_suspended(self) -> bool:
        return bool(self.holds)

    @property
    def status(self) -> str:
        """The phase, or `suspended` while a halt has frozen it."""
        return SUSPENDED if self.holds and self.phase != Phase.CLOSED else self.phase

    @property
    def status_label(self) -> str:
        suspended = self.status == SUSPENDED
        return pgettext("phase", "suspended") if suspended else self.get_phase_display()


class PhaseChange(models.Model):
    """From this moment, until its next change, a book was in this phase. Ids give their order."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", db_index=False)
    at = models.DateTimeField()
    phase = models.CharField(max_length=12, choices=Phase)
    is_suspended = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["instrument", "at"], name="phase_of_instrument")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.instrument}: {self.get_phase_display()}"
