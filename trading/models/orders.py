from typing import TYPE_CHECKING

import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models import Company, User
from core.models.base import append_only, frozen_when
from core.venues import Market
from instruments.models import Instrument
from trading.choices import Account, OrderState, Reason, Side, Step, Trigger, Validity
from trading.models.journal import Command

if TYPE_CHECKING:
    from trading.models.trades import Trade

LIVE = ["resting", "local", "dormant", "sealed"]
CODE_LENGTH = 50


class OrderQuerySet(models.QuerySet["Order"]):
    def live(self) -> "OrderQuerySet":
        return self.filter(state__in=LIVE)

    def resting(self) -> "OrderQuerySet":
        return self.filter(state=OrderState.RESTING)


class Order(models.Model):
    """An order as it stands now, refused ones included. Only the matcher writes it.

    Its references are copied from its journal entry, whose foreign keys PostgreSQL has checked and
    which is never removed. Checking them again would cost the matcher a tenth of its time.
    """

    State = OrderState
    tones = {
        State.RESTING: "good",
        State.LOCAL: "waiting",
        State.DORMANT: "waiting",
        State.SEALED: "waiting",
        State.REFUSED: "bad",
        State.REMOVED: "bad",
    }

    # That of the journal entry that brought it.
    id = models.BigIntegerField(_("order number"), primary_key=True)
    market = models.CharField(_("market"), max_length=10, choices=Market)
    instrument = models.ForeignKey(
        Instrument,
        models.PROTECT,
        "orders",
        verbose_name=_("instrument"),
        db_index=False,
        db_constraint=False,
    )
    company = models.ForeignKey(
        Company,
        models.PROTECT,
        "orders",
        verbose_name=_("member"),
        db_index=False,
        db_constraint=False,
    )
    placed_by = models.ForeignKey(
        User,
        models.PROTECT,
        "+",
        verbose_name=_("placed by"),
        null=True,
        blank=True,
        db_index=False,
        db_constraint=False,
    )
    on_behalf = models.BooleanField(_("placed for the member"))
    entered_at = models.DateTimeField(_("entered at"), db_index=True)

    side = models.CharField(_("side"), max_length=4, choices=Side)
    price = models.DecimalField(
        _("price limit"), max_digits=12, decimal_places=2, null=True, blank=True
    )
    volume = models.PositiveIntegerField(_("volume entered"))
    validity = models.CharField(_("validity"), max_length=10, choices=Validity)
    until = models.DateTimeField(_("valid until the time"), null=True, blank=True)
    good_until = models.DateField(_("valid until the day"), null=True, blank=True)
    trigger = models.CharField(_("trigger"), max_length=10, choices=Trigger, blank=True)
    trigger_price = models.DecimalField(
        _("trigger price"), max_digits=12, decimal_places=2, null=True, blank=True
    )
    trigger_instrument = models.ForeignKey(
        Instrument,
        models.PROTECT,
        "+",
        verbose_name=_("instrument watched"),
        null=True,
        blank=True,
        db_index=False,
    )
    auction = models.ForeignKey(
        "trading.Auction",
        models.PROTECT,
        "orders",
        verbose_name=_("auction"),
        null=True,
        blank=True,
        db_index=False,
        db_constraint=False,
    )

    account = models.CharField(_("trading account"), max_length=6, choices=Account)
    client_code = models.CharField(_("client's short code"), max_length=CODE_LENGTH, blank=True)
    # Each defaults to the broker's login (EUA 2018), which may be as long as an e-mail address.
    decision_code = models.CharField(_("decision short code"), max_length=254, blank=True)
    execution_code = models.CharField(_("execution short code"), max_length=254, blank=True)
    algorithm = models.CharField(_("algorithm's id"), max_length=CODE_LENGTH, blank=True)
    market_maker = models.BooleanField(_("market maker's order"))
    hedging = models.BooleanField(_("hedging order"))
    reference = models.CharField(_("member's own reference"), max_length=CODE_LENGTH, blank=True)

    state = models.CharField(_("state"), max_length=10, choices=State)
    reason = models.CharField(_("cause"), max_length=20, choices=Reason, blank=True)
    # Once the order has ended, this is what it left unfilled.
    open_volume = models.PositiveIntegerField(_("open volume"))
    filled_volume = models.PositiveBigIntegerField(_("filled volume"))
    stop_met = models.BooleanField(_("trigger met"))
    priority = models.BigIntegerField()
    priority_at = models.DateTimeField(_("time priority"), null=True, blank=True)
    updated_at = models.DateTimeField(_("last changed at"))

    objects = OrderQuerySet.as_manager()
    # Set by `selectors.orders.orders_with_fills`.
    known_trades: list["Trade"]

    class Meta:
        verbose_name = _("order")
        verbose_name_plural = _("orders")
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["auction"], condition=Q(auction__isnull=False), name="order_bid"),
            models.Index(fields=["id"], condition=Q(on_behalf=True), name="order_on_behalf"),
            models.Index(fields=["company", "id"], name="order_of_member"),
            models.Index(fields=["instrument", "id"], name="order_in_instrument"),
            models.Index(
                fields=["market", "company", "id"], condition=Q(state__in=LIVE), name="order_live"
            ),
        ]
        constraints = [
            models.CheckConstraint(
                condition=~Q(state="resting") | Q(price__isnull=False, open_volume__gt=0),
                name="resting_order_has_limit_and_volume",
            )
        ]
        triggers = frozen_when(~pgtrigger.Q(old__state__in=LIVE))

    def __str__(self) -> str:
        return gettext("Order %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("order-detail", args=[self.pk])

    @property
    def is_live(self) -> bool:
        return self.state in LIVE

    @property
    def trades(self) -> list["Trade"]:
        """Oldest first. Lists prefetch `purchases` and `sales`."""
        if not self.filled_volume:
            return []
        if hasattr(self, "known_trades"):
            return self.known_trades
        made = self.purchases if self.side == Side.BUY else self.sales
        return sorted(made.all(), key=lambda trade: trade.pk)


class OrderEvent(models.Model):
    """One step in an order's life, with how it stood just after. Ids follow the market's order."""

    order = models.ForeignKey(
        Order, models.PROTECT, "events", verbose_name=_("order"), db_constraint=False
    )
    command = models.ForeignKey(
        Command,
        models.PROTECT,
        "+",
        verbose_name=_("journal entry"),
        db_index=False,
        db_constraint=False,
    )
    at = models.DateTimeField(_("time"), db_index=True)
    step = models.CharField(_("event"), max_length=10, choices=Step)
    reason = models.CharField(_("cause"), max_length=20, choices=Reason, blank=True)
    state = models.CharField(_("state"), max_length=10, choices=OrderState)
    price = models.DecimalField(
        _("price limit"), max_digits=12, decimal_places=2, null=True, blank=True
    )
    open_volume = models.PositiveIntegerField(_("open volume"))
    priority = models.BigIntegerField()
    trade = models.ForeignKey(
        "trading.Trade",
        models.PROTECT,
        "+",
        verbose_name=_("trade"),
        null=True,
        blank=True,
        db_index=False,
        db_constraint=False,
    )

    class Meta:
        verbose_name = _("order event")
        verbose_name_plural = _("order events")
        ordering = ["id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.order_id}: {self.get_step_display()}"
