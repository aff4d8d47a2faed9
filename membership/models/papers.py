"""What comes with an application: attachments, and answers to the exchange's questions."""

import pgtrigger
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import Document
from core.models.base import frozen_when
from membership.models.applications import Application, fixed_once_filed


class Paper(models.TextChoices):
    REGISTER_EXTRACT = "register_extract", _("Current extract from the company register")
    TAX_NUMBERS = "tax_numbers", _("Proof of the tax and statistical numbers")
    FINANCIAL_STATEMENTS = "financial_statements", _("Audited annual financial statements")
    F01 = "f01", _("Current F-01 report")
    TAX_RETURN = "tax_return", _("Last income tax return (CIT-8)")
    NO_ARREARS = "no_arrears", _("Certificate of no tax arrears")
    FEE_TRANSFER = "fee_transfer", _("Proof of transfer of the application fee")
    EXAM_CERTIFICATES = "exam_certificates", _("Brokers' exam certificates")
    CLEARING = "clearing", _("The clearing house's confirmation")
    BROKERAGE_LICENCE = "brokerage_licence", _("Certified copy of the brokerage licence")
    UNION_REGISTRY = "union_registry", _("Proof of the Union Registry account")
    POWER_LICENCE = "power_licence", _("Copy of the URE licence for power")
    GAS_LICENCE = "gas_licence", _("Copy of the URE licence for gas")
    USE_UNIT_LOAN = "use_unit_loan", _("Statement of the USE unit's lender")
    ZUP_CODE_LOAN = "zup_code_loan", _("Statement of the ZUP code's lender")
    SIGNED_FORM = "signed_form", _("Signed form with its lists")
    TRANSLATION = "translation", _("Translation into Polish")
    OTHER = "other", _("Other document")


class Attachment(models.Model):
    application = models.ForeignKey(Application, models.PROTECT, "attachments")
    paper = models.CharField(_("attachment"), max_length=30, choices=Paper)
    document = models.ForeignKey(Document, models.PROTECT, "+", verbose_name=_("file"))
    # For a signed form: the fingerprint of the answers that were signed.
    fingerprint = models.CharField(max_length=64, blank=True)

    class Meta:
        verbose_name = _("attachment")
        ordering = ["id"]
        triggers = fixed_once_filed()

    def __str__(self) -> str:
        return f"{self.get_paper_display()}: {self.document.filename}"


class InformationRequest(models.Model):
    """RIF 2015 §26.2, §33.2. Only a request to supplement stops the clock."""

    application = models.ForeignKey(Application, models.PROTECT, "requests")
    question = models.TextField(_("request"), max_length=4000)
    stops_clock = models.BooleanField(default=False)
    asked_at = models.DateTimeField(_("asked at"), default=timezone.now)
    answer = models.TextField(_("answer"), max_length=4000, blank=True)
    document = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True
    )
    answered_at = models.DateTimeField(_("answered at"), null=True, blank=True)

    class Meta:
        verbose_name = _("request for information")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["application"],
                condition=models.Q(answered_at=None),
                name="one_open_request",
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__answered_at__isnull=False))

    def __str__(self) -> str:
        return self.question
