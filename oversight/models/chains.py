from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models.base import append_only


class ChainLink(models.Model):
    """One record's place in a hash chain. See `oversight.chains`."""

    chain = models.CharField(max_length=30)
    position = models.BigIntegerField()
    # An id or, in a journal, a sequence number. No foreign key: a link must outlive its record.
    key = models.BigIntegerField()
    record_hash = models.CharField(max_length=64)
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["chain", "position"], name="one_link_per_position"),
            models.UniqueConstraint(fields=["chain", "key"], name="one_link_per_record"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.chain} {self.position}"


class ChainHead(models.Model):
    """Where every chain stood when a day had ended. It is public, and covers the heads before."""

    day = models.DateField(_("day"), unique=True)
    published_at = models.DateTimeField(_("published at"), default=timezone.now)
    # {"audit": {"position": 120, "digest": "…"}, "journal.eua": …}
    chains = models.JSONField()
    previous = models.CharField(_("previous head"), max_length=64)
    digest = models.CharField(_("head (SHA-256)"), max_length=64)

    class Meta:
        verbose_name = _("daily head")
        verbose_name_plural = _("daily heads")
        ordering = ["-day"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.day.isoformat()
