"""The USE units and ZUP codes through which members' trades reach the grid (OTF §12, §13)."""

from datetime import date
from typing import Self

import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import Company, Document, Resolution
from core.models.base import Workflow, frozen_when, transition
from core.venues import Market


class DeliveryCodeQuerySet(models.QuerySet["DeliveryCode"]):
    def not_ended(self, day: date) -> Self:
        """Usable on the delivery day, or from a later one."""
        return self.exclude(first_day=None).exclude(last_day__lt=day)

    def usable_on(self, day: date) -> Self:
        return self.not_ended(day).filter(first_day__lte=day)


class DeliveryCode(Workflow):
    """One member's right to one unit or code. With no lender it is the member's own."""

    class State(models.TextChoices):
        FILED = "filed", pgettext_lazy("delivery code", "filed")
        ACCEPTED = "accepted", pgettext_lazy("delivery code", "accepted")
        REFUSED = "refused", pgettext_lazy("delivery code", "refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("delivery code", "request withdrawn")
        ENDED = "ended", pgettext_lazy("delivery code", "last day set")
        REVOKED = "revoked", pgettext_lazy("delivery code", "consent withdrawn")

    KINDS = {Market.RTPE.value: _("USE unit"), Market.RTPG.value: _("ZUP code")}
    tones = {
        State.FILED: "waiting",
        State.ACCEPTED: "good",
        State.REFUSED: "bad",
        State.REVOKED: "bad",
    }

    company = models.ForeignKey(Company, models.PROTECT, "delivery_codes", verbose_name=_("member"))
    market = models.CharField(_("kind"), max_length=10, choices=KINDS)
    code = models.CharField(_("code"), max_length=40)
    lender = models.CharField(_("lender"), max_length=250, blank=True)
    statement = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("lender's statement"), null=True, blank=True
    )
    state = FSMField(_("state"), choices=State, default=State.FILED, protected=True)
    filed_at = models.DateTimeField(_("filed at"), default=timezone.now)
    wanted_from = models.DateField(_("wanted from"))
    first_day = models.DateField(_("first delivery day"), null=True, blank=True)
    last_day = models.DateField(_("last delivery day"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    resolution = models.ForeignKey(
        Resolution, models.PROTECT, "+", verbose_name=_("resolution"), null=True, blank=True
    )

    objects = DeliveryCodeQuerySet.as_manager()

    class Meta:
        verbose_name = _("USE unit or ZUP code")
        verbose_name_plural = _("USE units and ZUP codes")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "market"],
                condition=Q(state="filed"),
                name="one_delivery_code_request",
            ),
            models.CheckConstraint(
                condition=Q(state__in=["accepted", "ended", "revoked"]) ^ Q(first_day=None),
                name="accepted_code_has_first_day",
            ),
            models.CheckConstraint(
                condition=Q(lender="") | Q(first_day=None) | Q(resolution__isnull=False),
                name="lent_code_has_consent",
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="as_filed", fields=["company", "market", "code", "lender"]),
            *frozen_when(pgtrigger.Q(old__state__in=["refused", "withdrawn", "revoked"])),
        ]

    def __str__(self) -> str:
        return f"{self.get_market_display()} {self.code}"

    def get_absolute_url(self) -> str:
        return reverse("delivery-code-detail", args=[self.pk])

    def cite(self, point: int) -> str:
        """The two chapters run in parallel, point for point."""
        return f"OTF §{12 if self.market == Market.RTPE else 13}.{point}"

    @transition(state, State.FILED, State.ACCEPTED, label=_("Accepted the unit or code"))
    def accept(self) -> None: ...

    @transition(state, State.FILED, State.REFUSED, label=_("Refused the unit or code"))
    def refuse(self) -> None: ...

    @transition(state, State.FILED, State.WITHDRAWN, label=_("Withdrew the request"))
    def withdraw(self) -> None: ...

    @transition(
        state, [State.ACCEPTED, State.ENDED], State.ENDED, label=_("Fixed the last delivery day")
    )
    def end(self) -> None: ...

    @transition(
        state, [State.ACCEPTED, State.ENDED], State.REVOKED, label=_("Withdrew the consent")
    )
    def revoke(self) -> None: ...
