import pgtrigger
from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Document, User
from core.models.base import Message, append_only, frozen_when, never_removed
from core.roles import Role
from core.venues import Market
from trading.models import Order, OrderEvent, Trade


class Report(Message):
    """An entry in the register: one file owed to one authority."""

    class Recipient(models.TextChoices):
        KNF = Role.KNF.value, "KNF"
        URE = Role.URE.value, "URE"
        CLEARING = Role.CLEARING.value, _("Clearing house")

    class Kind(models.TextChoices):
        ORDERS = "orders", _("Orders (RTS 24)")
        TRADES = "trades", _("Trades with their parties")
        POST_TRADE = "post_trade", _("Post-trade data (RTS 2)")
        LONG_CODES = "long_codes", _("Long codes")
        MEMBER_ORDERS = "member_orders", _("Approved order report")
        TRANSACTIONS = "transactions", _("Transaction report")
        CLEARING = "clearing", _("Trades for clearing")
        PRICE = "price", pgettext_lazy("report", "Settlement price")
        SUSPENSION = "suspension", _("Suspension, resumption or end of trading")
        SCHEDULE = "schedule", pgettext_lazy("report", "Change of the schedule")
        DISTURBANCE = "disturbance", _("Disturbance")
        CANCELLATION = "cancellation", pgettext_lazy("report", "Cancellation of trades")
        MARKET_MAKER = "market_maker", pgettext_lazy("report", "Market-maker agreement")
        MEMBER = "member", pgettext_lazy("report", "A member's standing")
        SUSPICION = "suspicion", _("Suspected market abuse")
        OTHER = "other", _("Other notice")

    recipient = models.CharField(_("recipient"), max_length=20, choices=Recipient)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    market = models.CharField(_("market"), max_length=10, choices=Market, blank=True)
    day = models.DateField(_("day"), db_index=True)
    document = models.ForeignKey(Document, models.PROTECT, "+", verbose_name=_("file"))
    produced_at = models.DateTimeField(_("produced at"), default=timezone.now)
    collected_at = models.DateTimeField(_("collected at"), null=True, blank=True)
    collected_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("collected by"), null=True, blank=True
    )
    delivery_note = models.TextField(_("delivered outside the system"), blank=True)

    class Meta(Message.Meta):
        verbose_name = pgettext_lazy("register", "report")
        verbose_name_plural = _("reports to authorities")
        ordering = ["-id"]
        indexes = [
            *Message.Meta.indexes,
            models.Index(
                fields=["recipient"], condition=Q(collected_at=None), name="report_to_collect"
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(
                name="as_produced", exclude=["collected_at", "collected_by", "delivery_note"]
            ),
            *frozen_when(pgtrigger.Q(old__collected_at__isnull=False)),
        ]

    def __str__(self) -> str:
        # Not the title, which may name a suspected member to any reader of the audit trail.
        return f"{self.get_recipient_display()} {self.pk}: {self.get_kind_display()}"


class ReportingPeriod(models.Model):
    """What a market did from one close to the next, so that nothing falls between two reports."""

    market = models.CharField(_("market"), max_length=10, choices=Market)
    day = models.DateField(_("session day"))
    # Above 1 for a session that was opened again after its close.
    part = models.PositiveSmallIntegerField()
    closed_at = models.DateTimeField(_("closed at"))
    # The ids of order events, and the serials of trades: after the first, up to the last.
    after_event = models.BigIntegerField()
    last_event = models.BigIntegerField()
    after_trade = models.BigIntegerField()
    last_trade = models.BigIntegerField()
    # 0 until it is reported, and one more each time a cancellation changes its trades.
    version = models.PositiveSmallIntegerField(default=0)
    awaits_publication = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["market", "day", "part"], name="one_period_a_close")
        ]
        triggers = [
            pgtrigger.ReadOnly(name="as_closed", exclude=["version", "awaits_publication"]),
            *never_removed(),
        ]

    def __str__(self) -> str:
        return f"{self.market.upper()} {self.day}" + (f"/{self.part}" if self.part > 1 else "")

    @property
    def events(self) -> QuerySet[OrderEvent]:
        return OrderEvent.objects.filter(
            id__gt=self.after_event, id__lte=self.last_event, order__market=self.market
        )

    @property
    def orders(self) -> QuerySet[Order]:
        return Order.objects.filter(pk__in=self.events.values("order"))

    @property
    def trades(self) -> QuerySet[Trade]:
        return Trade.objects.filter(
            market=self.market, serial__gt=self.after_trade, serial__lte=self.last_trade
        )


class ReportedCancellation(models.Model):
    """A cancelled trade that the reports already show as cancelled."""

    trade = models.OneToOneField(Trade, models.PROTECT, related_name="+")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.trade)
