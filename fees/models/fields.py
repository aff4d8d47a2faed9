from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import OuterRef, QuerySet, Subquery, Sum, Value
from django.db.models.functions import Coalesce
from django_stubs_ext import StrOrPromise

ZERO = Decimal("0.00")


def money(label: StrOrPromise, **options: Any) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(label, max_digits=18, decimal_places=2, **options)


def unit_price(label: StrOrPromise) -> "models.DecimalField[Decimal, Decimal]":
    """Eight places, as many as FA(3) takes."""
    return models.DecimalField(label, max_digits=22, decimal_places=8)


def trimmed(price: Decimal) -> Decimal:
    """A unit price with no trailing zeros beyond the grosz."""
    return price.quantize(ZERO) if price == price.quantize(ZERO) else price.normalize()


def total(rows: QuerySet[Any], link: str, column: str) -> Coalesce:
    """The sum of a column over the rows that refer to the outer one."""
    sums = rows.filter(**{link: OuterRef("pk")}).order_by().values(link).annotate(sum=Sum(column))
    return Coalesce(Subquery(sums.values("sum")), Value(ZERO))
