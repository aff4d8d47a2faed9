from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models.base import Message, append_only
from core.models.people import Company
from core.roles import Role


class Notice(Message):
    """A message to the public, to one company, or to everyone in one role."""

    kind = models.CharField(_("kind"), max_length=60)
    created_at = models.DateTimeField(_("time"), default=timezone.now, db_index=True)
    is_public = models.BooleanField(_("public"), default=False)
    company = models.ForeignKey(
        Company, models.PROTECT, "notices", verbose_name=_("company"), null=True, blank=True
    )
    role = models.CharField(_("role"), max_length=20, choices=Role, blank=True)
    link = models.CharField(max_length=300, blank=True)

    class Meta(Message.Meta):
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        ordering = ["-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("notice-detail", args=[self.pk])


class Email(models.Model):
    """A message written with the change that caused it, and sent afterwards by a worker."""

    to = models.EmailField()
    subject = models.CharField(max_length=500)
    body = models.TextField()
    attachments = models.ManyToManyField("core.Document", related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    next_attempt_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["next_attempt_at"], condition=Q(sent_at=None), name="email_to_send"
            )
        ]

    def __str__(self) -> str:
        return self.subject


class FeedEvent(models.Model):
    """An event for one company's integrators or, with no company, for all. See `core.feed`."""

    position = models.BigIntegerField(null=True, blank=True)
    company = models.ForeignKey(
        Company, models.PROTECT, "+", null=True, blank=True, db_index=False, db_constraint=False
    )
    kind = models.CharField(max_length=60)
    at = models.DateTimeField(default=timezone.now)
    data = models.JSONField(encoder=DjangoJSONEncoder)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["position"], condition=Q(position__isnull=False), name="feed_position"
            )
        ]
        indexes = [models.Index(fields=["id"], condition=Q(position=None), name="feed_to_number")]

    def __str__(self) -> str:
        return self.kind
