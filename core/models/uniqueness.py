"""Rows that exist so that something happens exactly once."""

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from core.models.people import User


class Counter(models.Model):
    """The last number given in a series. Unlike a sequence, it rolls back and leaves no gap."""

    series = models.CharField(max_length=40)
    year = models.PositiveSmallIntegerField()
    last = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "year"], name="counter_series")]

    def __str__(self) -> str:
        return f"{self.series} {self.last}/{self.year}"


class IdempotencyKey(models.Model):
    """The reply to a POST, kept so that a retry repeats the reply and not the action."""

    user = models.ForeignKey(User, models.CASCADE, "+", db_index=False)
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    reply = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="idempotency_key")]

    def __str__(self) -> str:
        return self.key
