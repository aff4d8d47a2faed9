from django.db import models

from core.models import Company
from instruments.models import Instrument
from trading.choices import Account


class PositionTotal(models.Model):
    """The sum of a member's standing trades in one instrument, on one account.

    The matcher keeps it in the trades' own transaction, and `verify` holds it against them.
    """

    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", db_index=False)
    company = models.ForeignKey(Company, models.PROTECT, "+")
    account = models.CharField(max_length=6, choices=Account)
    bought = models.BigIntegerField()
    sold = models.BigIntegerField()
    net_value = models.DecimalField(max_digits=28, decimal_places=2)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["instrument", "company", "account"], name="position_total_of_account"
            )
        ]

    def __str__(self) -> str:
        return f"{self.instrument}, {self.company}: {self.bought - self.sold}"
