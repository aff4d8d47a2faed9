from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models.base import About, append_only
from core.models.people import Company, User
from core.text import actor_in_words, in_active_language


class AuditEntry(About):
    """One step by one actor. Names are copied in, so the entry reads the same years later."""

    at = models.DateTimeField(_("time"), default=timezone.now, db_index=True)
    user = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)
    actor = models.CharField(_("who"), max_length=420)
    action = models.CharField(_("action code"), max_length=100)
    summaries = models.JSONField()
    about_names = models.JSONField(default=dict)
    company = models.ForeignKey(
        Company, models.PROTECT, "+", verbose_name=_("company"), null=True, blank=True
    )
    details = models.JSONField(_("details"), default=dict, encoder=DjangoJSONEncoder)

    class Meta(About.Meta):
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit trail")
        ordering = ["-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.summary

    @property
    def summary(self) -> str:
        return in_active_language(self.summaries)

    @property
    def about_name(self) -> str:
        return in_active_language(self.about_names) if self.about_names else ""

    @property
    def who(self) -> str:
        return self.actor if self.user_id else actor_in_words(self.actor)
