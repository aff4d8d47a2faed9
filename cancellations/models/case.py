from datetime import datetime
from typing import Any, Self

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from cancellations.grounds import Ground, Mistake
from core.calendar import has_passed
from core.models import Company, Resolution
from core.models.base import Workflow, frozen_when, transition
from core.venues import Market, Venue
from instruments.models import Instrument
from trading.models import Command, Order, OrderEvent, Trade

UNDECIDED = ["filed", "returned", "accepted", "proposed"]
_FINAL = ["cancelled", "refused", "withdrawn", "moot", "excluded", "dismissed"]


def _moment(label: Any) -> "models.DateTimeField[datetime | None, datetime | None]":
    return models.DateTimeField(label, null=True, blank=True)


class CaseQuerySet(models.QuerySet["Case"]):
    def open(self) -> Self:
        return self.filter(closed_at=None)

    def undecided(self) -> Self:
        return self.open().filter(state__in=UNDECIDED)


class Case(Workflow):
    """A member's request to cancel trades or, with no applicant, the exchange's own motion."""

    class State(models.TextChoices):
        FILED = "filed", pgettext_lazy("cancellation", "filed")
        RETURNED = "returned", pgettext_lazy("cancellation", "returned for correction")
        ACCEPTED = "accepted", pgettext_lazy("cancellation", "accepted, not yet decided")
        PROPOSED = "proposed", pgettext_lazy("cancellation", "opened by the exchange")
        GRANTED = "granted", pgettext_lazy("cancellation", "granted, being carried out")
        CANCELLED = "cancelled", pgettext_lazy("cancellation", "trades cancelled")
        REFUSED = "refused", pgettext_lazy("cancellation", "refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("cancellation", "withdrawn")
        MOOT = "moot", pgettext_lazy("cancellation", "settled by another case")
        LATE = "late", pgettext_lazy("cancellation", "filed late")
        EXCLUDED = "excluded", pgettext_lazy("cancellation", "late, error confirmed")
        DISMISSED = "dismissed", pgettext_lazy("cancellation", "late, error not confirmed")

    tones = {
        **dict.fromkeys([*UNDECIDED, State.GRANTED], "waiting"),
        State.CANCELLED: "good",
        State.REFUSED: "bad",
        State.LATE: "bad",
    }

    number = models.CharField(_("case number"), max_length=30, unique=True)
    state = FSMField(_("state"), choices=State, default=State.FILED, protected=True)
    ground = models.CharField(_("ground"), max_length=20, choices=Ground, default=Ground.REQUEST)
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    market = models.CharField(_("market"), max_length=10, choices=Market)
    day = models.DateField(_("session day"))
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "+", verbose_name=_("instrument"), null=True, blank=True
    )
    trades = models.ManyToManyField(Trade, "cancellation_cases", through="CoveredTrade")
    # Of the first request. It fixes the rules and the tariff by which the case is judged.
    filed_at = models.DateTimeField(_("filed at"))
    explanation = models.TextField(_("explanation"), blank=True)

    # No other member may learn any of these (SZO §46).
    company = models.ForeignKey(
        Company,
        models.PROTECT,
        "cancellation_requests",
        verbose_name=_("applicant"),
        null=True,
        blank=True,
    )
    order = models.ForeignKey(
        Order, models.PROTECT, "+", verbose_name=_("erroneous order"), null=True, blank=True
    )
    # When, and with what limit and volume, the order last entered the market before it traded.
    entry = models.ForeignKey(
        OrderEvent, models.PROTECT, "+", null=True, blank=True, db_index=False
    )
    errors = ArrayField(
        models.CharField(max_length=20, choices=Mistake),
        verbose_name=_("entered wrongly"),
        default=list,
        blank=True,
    )
    file_by = _moment(_("file or correct by"))
    corrected_at = _moment(_("corrected at"))
    faults = models.TextField(_("to be corrected"), blank=True)

    accepted_at = _moment(_("announced at"))
    answer_by = _moment(_("answers due by"))
    reference_price = models.DecimalField(
        _("reference price"), max_digits=12, decimal_places=2, null=True, blank=True
    )
    is_obvious = models.BooleanField(_("obvious error"), default=False)
    suspended_until = _moment(_("trading suspended until"))
    # The announcement's place in the journal: trades made before it belong to the case.
    marker = models.ForeignKey(Command, models.PROTECT, "+", null=True, blank=True)

    # The terms of the exchange's own motion (RIF 2021 §9.4–5).
    period_start = _moment(_("trades from"))
    period_end = _moment(_("trades until"))
    removes_orders = models.BooleanField(_("resting orders are removed"), default=False)
    stops_trading = models.BooleanField(_("trading stops for the day"), default=False)
    decide_by = _moment(_("decide by"))

    refusal_drafted_at = _moment(_("refusal drafted at"))
    resolution = models.OneToOneField(
        Resolution,
        models.PROTECT,
        related_name="cancellation_case",
        verbose_name=_("resolution"),
        null=True,
        blank=True,
    )
    # Kept apart from the resolution's published text, since they may name a party.
    reasons = models.TextField(_("reasons"), blank=True)
    command = models.ForeignKey(
        Command, models.PROTECT, "+", verbose_name=_("journal entry"), null=True, blank=True
    )
    cancelled_at = _moment(_("cancelled at"))
    cancelled_value = models.DecimalField(
        _("value cancelled"), max_digits=24, decimal_places=2, null=True, blank=True
    )
    closed_at = _moment(_("closed at"))

    objects = CaseQuerySet.as_manager()

    class Meta:
        verbose_name = _("cancellation case")
        verbose_name_plural = _("cancellation cases")
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["market", "day"], condition=Q(closed_at=None), name="case_open")
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(ground="request", company__isnull=False, order__isnull=False)
                | (~Q(ground="request") & Q(company=None, order=None)),
                name="only_a_request_has_an_applicant",
            ),
            models.CheckConstraint(
                condition=Q(state__in=["granted", "cancelled", "refused"]) ^ Q(resolution=None),
                name="decided_case_has_resolution",
            ),
            models.CheckConstraint(
                condition=Q(state="cancelled") ^ (Q(cancelled_at=None) | Q(cancelled_value=None)),
                name="cancelled_case_has_time_and_value",
            ),
            models.CheckConstraint(
                condition=Q(state="late") | (Q(state__in=_FINAL) ^ Q(closed_at=None)),
                name="final_case_is_closed",
            ),
        ]
        triggers = frozen_when(pgtrigger.Q(old__closed_at__isnull=False))

    def __str__(self) -> str:
        return gettext("Cancellation %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("cancellation-detail", args=[self.pk])

    @property
    def is_request(self) -> bool:
        return self.ground == Ground.REQUEST

    @property
    def is_undecided(self) -> bool:
        return self.state in UNDECIDED

    @property
    def is_futures(self) -> bool:
        return self.venue == Venue.RIF_FUTURES

    @property
    def is_suspending(self) -> bool:
        return self.suspended_until is not None and not has_passed(self.suspended_until)

    @property
    def target(self) -> Instrument | Market:
        """What the case concerns: one instrument, or else a whole market."""
        return self.instrument or Market(self.market)

    @property
    def mistakes(self) -> list[Mistake]:
        return [Mistake(error) for error in self.errors]

    @transition(state, State.FILED, State.RETURNED, label=_("Returned the request for correction"))
    def send_back(self) -> None: ...

    @transition(state, [State.FILED, State.RETURNED], State.FILED, label=_("Corrected the request"))
    def correct(self) -> None: ...

    @transition(state, State.FILED, State.ACCEPTED, label=_("Found the request correct"))
    def accept(self) -> None: ...

    @transition(
        state,
        [State.FILED, State.RETURNED, State.ACCEPTED],
        State.WITHDRAWN,
        label=_("Withdrew the request"),
    )
    def withdraw(self) -> None: ...

    @transition(
        state, [State.ACCEPTED, State.PROPOSED], State.GRANTED, label=_("Granted the cancellation")
    )
    def grant(self) -> None: ...

    @transition(state, UNDECIDED, State.REFUSED, label=_("Refused the cancellation"))
    def refuse(self) -> None: ...

    @transition(state, State.GRANTED, State.CANCELLED, label=_("Cancelled the trades"))
    def complete(self) -> None: ...

    @transition(state, UNDECIDED, State.MOOT, label=_("Another case cancelled the trades"))
    def drop(self) -> None: ...

    @transition(
        state,
        State.LATE,
        State.EXCLUDED,
        label=_("Confirmed the error"),
        conditions=[lambda case: case.is_futures],
    )
    def confirm_error(self) -> None: ...

    @transition(
        state,
        State.LATE,
        State.DISMISSED,
        label=_("Found no error"),
        conditions=[lambda case: case.is_futures],
    )
    def dismiss(self) -> None: ...


class CoveredTrade(models.Model):
    """A trade within a case. Several cases may cover it, but only one can cancel it."""

    case = models.ForeignKey(Case, models.PROTECT, "covered", db_index=False)
    trade = models.ForeignKey(Trade, models.PROTECT, "coverings", verbose_name=_("trade"))
    is_named = models.BooleanField(_("named in the request"), default=False)
    is_cancelled = models.BooleanField(default=False)

    class Meta:
        ordering = ["trade_id"]
        constraints = [
            models.UniqueConstraint(fields=["case", "trade"], name="trade_once_in_a_case"),
            models.UniqueConstraint(
                fields=["trade"], condition=Q(is_cancelled=True), name="trade_cancelled_once"
            ),
        ]
        triggers = [
            pgtrigger.Protect(
                name="cancelled_for_good",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__is_cancelled=True),
            )
        ]

    def __str__(self) -> str:
        return str(self.trade)
