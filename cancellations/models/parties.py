"""Who takes part in a case, what they filed, and what was said on the telephone."""

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cancellations.models.case import Case
from core.calendar import has_passed
from core.models import Company, Document, User
from core.models.base import append_only, frozen_when


class Party(models.Model):
    """A member, other than the applicant, whose trades a case covers."""

    case = models.ForeignKey(Case, models.PROTECT, "parties", db_index=False)
    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    told_at = models.DateTimeField(_("told at"))
    # None where the exchange acts by itself, and asks nobody.
    answer_by = models.DateTimeField(_("answer by"), null=True, blank=True)
    answered_at = models.DateTimeField(_("answered at"), null=True, blank=True)
    consent = models.BooleanField(_("consent"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["case", "company"], name="party_once_in_a_case"),
            models.CheckConstraint(
                condition=Q(consent=None, answered_at=None)
                | Q(
                    consent__isnull=False,
                    answer_by__isnull=False,
                    answered_at__isnull=False,
                    answered_at__lte=models.F("answer_by"),
                ),
                name="answer_is_in_time",
            ),
            models.CheckConstraint(
                condition=Q(consent=None) | Q(consent=True) | ~Q(reason=""),
                name="refusal_has_reason",
            ),
        ]
        triggers = frozen_when(pgtrigger.Q(old__answered_at__isnull=False))

    def __str__(self) -> str:
        return str(self.company)

    @property
    def may_answer(self) -> bool:
        return self.consent is None and bool(self.answer_by and not has_passed(self.answer_by))


class Filing(models.Model):
    """One Załącznik 3 or 4, as the exchange received it."""

    class Kind(models.TextChoices):
        REQUEST = "request", _("Cancellation request (Załącznik 3)")
        CORRECTION = "correction", _("Corrected request (Załącznik 3)")
        WITHDRAWAL = "withdrawal", _("Withdrawal of the request (Załącznik 3)")
        ANSWER = "answer", _("Answer (Załącznik 4)")

    class Channel(models.TextChoices):
        ONLINE = "online", pgettext_lazy("channel", "portal or API")
        FAX = "fax", pgettext_lazy("channel", "fax")
        EMAIL = "email", pgettext_lazy("channel", "e-mail")

    case = models.ForeignKey(Case, models.PROTECT, "filings")
    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    channel = models.CharField(_("came by"), max_length=10, choices=Channel)
    received_at = models.DateTimeField(_("received at"))
    signed_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("supervising broker"))
    recorded_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("recorded by"))
    form = models.ForeignKey(Document, models.PROTECT, "+", verbose_name="PDF")
    scan = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("scan"), null=True, blank=True
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(channel="online") ^ Q(scan__isnull=False), name="paper_has_scan"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return self.get_kind_display()


class Call(models.Model):
    """A telephone confirmation (SZO §43.4, §44, §48.1, §51)."""

    class Subject(models.TextChoices):
        REQUEST = "request", pgettext_lazy("call", "request confirmed")
        FAULTS = "faults", pgettext_lazy("call", "told what to correct")
        NOTICE = "notice", pgettext_lazy("call", "told of the request")
        ANSWER = "answer", pgettext_lazy("call", "answer confirmed")
        WITHDRAWAL = "withdrawal", pgettext_lazy("call", "withdrawal confirmed")
        DECISION = "decision", pgettext_lazy("call", "told of the decision")
        UNANSWERED = "unanswered", pgettext_lazy("call", "nobody picked up")

    case = models.ForeignKey(Case, models.PROTECT, "calls")
    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    at = models.DateTimeField(_("time"), default=timezone.now)
    subject = models.CharField(pgettext_lazy("call", "subject"), max_length=12, choices=Subject)
    person = models.CharField(_("spoke with"), max_length=150, blank=True)
    note = models.TextField(_("note"), blank=True)
    logged_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("recorded by"))

    class Meta:
        ordering = ["at", "id"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.get_subject_display()
