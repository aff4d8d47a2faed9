from decimal import Decimal
from typing import TYPE_CHECKING, Any, Self

import pgtrigger
from django.db import models
from django.db.models import Exists, F, OuterRef, Q, Value
from django.db.models.functions import Cast, Concat, Round
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models import Company
from core.models.base import About, AboutQuerySet
from core.text import show
from core.venues import Market, Venue
from fees.choices import Fee, Unit
from fees.models import fields
from trading.choices import Side
from trading.models import Trade

if TYPE_CHECKING:
    from fees.models.invoices import Invoice


def is_charged(key: str) -> Exists:
    """Whether a row has its charge. `key` is a source key with `{}` for the row's id."""
    before, after = key.split("{}")
    text = models.CharField()
    own_key = Concat(Value(before), Cast(OuterRef("pk"), text), Value(after), output_field=text)
    return Exists(Charge.objects.filter(source_key=own_key))


class ChargeQuerySet(AboutQuerySet["Charge"]):
    def unbilled(self) -> Self:
        """Waiting for a monthly invoice."""
        return self.filter(invoice=None, corrects=None).exclude(fee=Fee.FINE)

    def within(self, invoice: "Invoice") -> Self:
        """Those that could be on the invoice, which indexes find. Only a trade's must be recent."""
        is_recent = Q(day__gte=invoice.period_start)
        return self.filter(is_recent | Q(trade=None), company=invoice.company_id)

    def on(self, invoice: "Invoice") -> Self:
        return self.within(invoice).filter(invoice=invoice)

    def standing(self) -> Self:
        """Neither a reversal nor reversed."""
        return self.filter(~is_charged(Charge.REVERSAL_KEY), reverses=None)


class Charge(About):
    """One amount that one fact costs one company. The unique source key bills each fact once.

    There are two rows for every trade, so the table has as few indexes and foreign-key checks as
    it can. What it refers to is never removed. No index may mention `invoice`, and pages are left
    partly empty: PostgreSQL then marks a charge as invoiced in place, four times as fast.
    """

    REVERSAL_KEY = "reversal:{}"

    source_key = models.CharField(_("source key"), max_length=100, db_collation="C")
    company = models.ForeignKey(
        Company,
        models.PROTECT,
        "charges",
        verbose_name=_("company"),
        db_index=False,
        db_constraint=False,
    )
    day = models.DateField(_("day"))
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    market = models.CharField(_("market"), max_length=10, choices=Market, blank=True)
    fee = models.CharField(_("fee"), max_length=30, choices=Fee)
    item = models.CharField(_("tariff item"), max_length=10, blank=True)
    # The source's number or name, which reads the same in every language.
    subject = models.CharField(_("concerns"), max_length=200)
    trade = models.ForeignKey(
        Trade,
        models.PROTECT,
        "+",
        verbose_name=_("trade"),
        null=True,
        blank=True,
        db_constraint=False,
    )
    side = models.CharField(_("side"), max_length=4, choices=Side, blank=True)

    quantity = models.BigIntegerField(_("quantity"), default=1)
    unit = models.CharField(_("unit"), max_length=10, choices=Unit, default=Unit.PIECE)
    unit_price = fields.unit_price(_("unit price"))
    net = fields.money(_("net"))
    # The figures behind a unit price that is not the tariff's own, as decimal strings.
    terms = models.JSONField(default=dict, blank=True)

    reverses = models.ForeignKey(
        "self",
        models.DO_NOTHING,
        "+",
        verbose_name=_("reverses the charge"),
        null=True,
        blank=True,
        db_index=False,
        db_constraint=False,
    )
    corrects = models.ForeignKey(
        "fees.Invoice",
        models.PROTECT,
        "+",
        verbose_name=_("corrects the invoice"),
        null=True,
        blank=True,
        db_index=False,
        db_constraint=False,
    )
    invoice = models.ForeignKey(
        "fees.Invoice",
        models.PROTECT,
        "charges",
        verbose_name=_("invoice"),
        null=True,
        blank=True,
        db_index=False,
        db_constraint=False,
    )
    created_at = models.DateTimeField(_("created at"), default=timezone.now)

    objects = ChargeQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("charge")
        verbose_name_plural = _("charges")
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["company", "id"], name="charge_of_company"),
            models.Index(fields=["company", "day"], name="charge_on_day"),
            models.Index(
                fields=["corrects"], condition=Q(corrects__isnull=False), name="charge_correcting"
            ),
            models.Index(
                fields=["company", "fee"], condition=Q(trade=None), name="charge_not_for_trade"
            ),
        ]
        constraints = [
            models.UniqueConstraint(fields=["source_key"], name="charge_source"),
            models.CheckConstraint(
                condition=Q(net=Round(F("quantity") * F("unit_price"), 2)), name="charge_adds_up"
            ),
        ]
        triggers = [
            # After the change, since a trigger before it locks each row, even if it never fires.
            pgtrigger.ReadOnly(name="as_accrued", when=pgtrigger.After, exclude=["invoice"]),
            pgtrigger.Protect(
                name="frozen_once_billed",
                when=pgtrigger.After,
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__invoice__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_fee_display()}: {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("charge-detail", args=[self.pk])

    def fact(self) -> dict[str, Any]:
        """The columns that say what is charged for, to make a related charge from."""
        names = (
            "company_id", "day", "venue", "market", "item", "subject", "trade_id", "side",
            "about_type_id", "about_id", "quantity", "unit",
        )  # fmt: skip
        return {name: getattr(self, name) for name in names}

    @property
    def source(self) -> models.Model | None:
        return self.trade or self.about

    @property
    def arithmetic(self) -> str:
        """How the amount comes about, in the active language."""
        terms = {name: show(Decimal(value)) for name, value in self.terms.items()}
        price = f"{show(fields.trimmed(self.unit_price))} PLN"
        if "months" in terms:
            price = "{annual} PLN × {months}/12".format(**terms)
        elif "value" in terms:
            price = gettext(
                "%(percent)s%% of %(value)s PLN, at least %(minimum)s and at most %(maximum)s PLN"
            ) % terms  # fmt: skip
        elif "discount" in terms:
            price = "{rate} PLN × -{discount}%".format(**terms)
        if self.unit != Unit.PIECE:
            return f"{show(Decimal(self.quantity))} {self.get_unit_display()} × {price}"
        return price if self.quantity == 1 else f"{self.quantity} × ({price})"


class TradeCursor(models.Model):
    """The last trade of a market that has been charged. Serials commit in order, without gaps."""

    market = models.CharField(max_length=10, choices=Market, primary_key=True)
    serial = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.market}: {self.serial}"
