import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Company
from core.models.base import append_only, frozen_when
from core.venues import Market
from instruments.models import Instrument
from trading.choices import Account, Draw, Phase, Side
from trading.models.journal import Command
from trading.models.orders import Order


class SinglePrice(models.Model):
    """The price that ended a balancing or a fixing, with its draw if one was needed."""

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "single_prices", verbose_name=_("instrument")
    )
    command = models.ForeignKey(Command, models.PROTECT, "+", verbose_name=_("journal entry"))
    day = models.DateField(_("session day"))
    at = models.DateTimeField(_("time"))
    phase = models.CharField(_("phase"), max_length=12, choices=Phase)
    price = models.DecimalField(_("price"), max_digits=12, decimal_places=2)
    volume = models.PositiveBigIntegerField(_("volume"))
    low = models.DecimalField(_("lowest of the best prices"), max_digits=12, decimal_places=2)
    high = models.DecimalField(_("highest of the best prices"), max_digits=12, decimal_places=2)
    draw = models.CharField(_("drawn"), max_length=4, choices=Draw, blank=True)

    class Meta:
        verbose_name = _("single price")
        verbose_name_plural = _("single prices")
        ordering = ["-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.instrument}: {self.price}"


class TradeQuerySet(models.QuerySet["Trade"]):
    def standing(self) -> "TradeQuerySet":
        """A cancelled trade counts as never made."""
        return self.filter(state=Trade.State.CONCLUDED)

    def of(self, company: Company | int) -> "TradeQuerySet":
        return self.filter(Q(buyer=company) | Q(seller=company))


class Trade(models.Model):
    class State(models.TextChoices):
        CONCLUDED = "concluded", pgettext_lazy("trade", "concluded")
        CANCELLED = "cancelled", pgettext_lazy("trade", "cancelled")

    tones = {State.CONCLUDED: "good", State.CANCELLED: "bad"}

    market = models.CharField(_("market"), max_length=10, choices=Market)
    # Counts the market's trades without a gap. The public number is made from it.
    serial = models.BigIntegerField()
    number = models.CharField(_("trade number"), max_length=24)
    command = models.ForeignKey(
        Command, models.PROTECT, "trades", verbose_name=_("journal entry"), db_constraint=False
    )
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "trades", verbose_name=_("instrument"), db_index=False
    )
    day = models.DateField(_("session day"), db_index=True)
    concluded_at = models.DateTimeField(_("concluded at"))
    price = models.DecimalField(_("price"), max_digits=12, decimal_places=2)
    volume = models.PositiveIntegerField(_("volume"))
    value = models.DecimalField(_("value"), max_digits=22, decimal_places=2)
    phase = models.CharField(_("phase"), max_length=12, choices=Phase)
    single_price = models.ForeignKey(
        SinglePrice, models.PROTECT, "trades", verbose_name=_("single price"), null=True, blank=True
    )
    aggressor = models.CharField(_("incoming side"), max_length=4, choices=Side, blank=True)

    buy_order = models.ForeignKey(Order, models.PROTECT, "purchases", verbose_name=_("buy order"))
    sell_order = models.ForeignKey(Order, models.PROTECT, "sales", verbose_name=_("sell order"))
    buyer = models.ForeignKey(
        Company, models.PROTECT, "purchases", verbose_name=_("buyer"), db_index=False
    )
    seller = models.ForeignKey(
        Company, models.PROTECT, "sales", verbose_name=_("seller"), db_index=False
    )
    buy_account = models.CharField(_("buyer's account"), max_length=6, choices=Account)
    sell_account = models.CharField(_("seller's account"), max_length=6, choices=Account)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.CONCLUDED)
    cancelled_at = models.DateTimeField(_("cancelled at"), null=True, blank=True)
    # SZO §55: it stands, but does not count towards the daily settlement price.
    excluded_from_settlement = models.BooleanField(
        _("left out of the settlement price"), default=False
    )

    objects = TradeQuerySet.as_manager()

    class Meta:
        verbose_name = _("trade")
        verbose_name_plural = _("trades")
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["instrument", "serial"], name="trade_in_instrument"),
            models.Index(fields=["buyer", "day"], name="trade_of_buyer"),
            models.Index(fields=["seller", "day"], name="trade_of_seller"),
            models.Index(fields=["id"], condition=Q(state="cancelled"), name="trade_cancelled"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["market", "serial"], name="trade_serial"),
            models.UniqueConstraint(fields=["number"], name="trade_number"),
            models.CheckConstraint(condition=Q(volume__gt=0), name="trade_has_volume"),
            models.CheckConstraint(
                condition=Q(state="concluded") ^ Q(cancelled_at__isnull=False),
                name="cancelled_trade_has_time",
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(
                name="as_concluded", exclude=["state", "cancelled_at", "excluded_from_settlement"]
            ),
            *frozen_when(pgtrigger.Q(old__state="cancelled")),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("trade-detail", args=[self.pk])

    @staticmethod
    def number_for(market: str, serial: int) -> str:
        return f"{market.upper()}-{serial:06}"

    @property
    def quantity(self) -> int:
        """The volume in MWh, or in allowances."""
        return self.volume * self.instrument.contract_size

    def sides_of(self, company_id: int | None) -> list[Side]:
        """Both, for a member that traded with itself."""
        parties = {Side.BUY: self.buyer_id, Side.SELL: self.seller_id}
        return [side for side, party in parties.items() if party == company_id]

    def order_id_on(self, side: str) -> int:
        return self.buy_order_id if side == Side.BUY else self.sell_order_id
