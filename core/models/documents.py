import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models.base import About, frozen_when
from core.models.people import Company
from core.roles import Role


class Document(About):
    """A file that never changes: a PDF rendered from frozen facts, an export, or an upload."""

    kind = models.CharField(_("kind"), max_length=60)
    title = models.CharField(_("title"), max_length=300)
    created_at = models.DateTimeField(_("created at"), default=timezone.now)

    company = models.ForeignKey(
        Company, models.PROTECT, "documents", verbose_name=_("company"), null=True, blank=True
    )
    roles = ArrayField(models.CharField(max_length=20, choices=Role), default=list)
    is_public = models.BooleanField(_("public"), default=False)

    template = models.CharField(max_length=200, blank=True)
    facts = models.JSONField(default=dict)

    filename = models.CharField(_("file name"), max_length=150)
    media_type = models.CharField(max_length=100)
    file = models.FileField(max_length=200, blank=True)
    # Personal data. `size` and `sha256` are then the ciphertext's, and betray nothing of it.
    is_encrypted = models.BooleanField(_("encrypted"), default=False)
    size = models.PositiveBigIntegerField(_("size in bytes"), default=0)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True, db_index=True)

    class Meta(About.Meta):
        verbose_name = _("document")
        verbose_name_plural = _("documents")
        ordering = ["-id"]
        indexes = [
            *About.Meta.indexes,
            models.Index(fields=["id"], condition=Q(sha256=""), name="document_to_render"),
        ]
        triggers = [
            *frozen_when(~pgtrigger.Q(old__sha256="")),
            pgtrigger.ReadOnly(name="frozen_facts", fields=["template", "facts"]),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("document-file", args=[self.pk])
