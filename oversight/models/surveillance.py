"""Alerts, and the cases made of them.

Neither has a `company`, nor a member's name in its own: that keeps both out of the member's
notices and timeline, and keeps the member's name out of the audit trail.
"""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models import Company, Document, User
from core.models.base import Workflow, append_only, frozen_when, transition
from core.roles import Role
from core.venues import Market
from instruments.models import Instrument
from trading.models import OrderRatio, Session


class SurveillanceCase(Workflow):
    class State(models.TextChoices):
        OPEN = "open", pgettext_lazy("surveillance case", "open")
        DISMISSED = "dismissed", pgettext_lazy("surveillance case", "dismissed")
        REPORTED = "reported", pgettext_lazy("surveillance case", "reported")

    tones = {State.OPEN: "waiting", State.REPORTED: "bad"}

    number = models.CharField(_("number"), max_length=20, unique=True)
    state = FSMField(_("state"), choices=State, default=State.OPEN, protected=True)
    market = models.CharField(_("market"), max_length=10, choices=Market)
    member = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    opened_at = models.DateTimeField(_("opened at"), default=timezone.now)
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)
    closed_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("closed by"), null=True, blank=True
    )
    reason = models.TextField(_("reason"), blank=True)
    document = models.ForeignKey(
        Document,
        models.PROTECT,
        "+",
        verbose_name=_("report of the suspicion"),
        null=True,
        blank=True,
    )

    class Meta:
        verbose_name = _("surveillance case")
        verbose_name_plural = _("surveillance cases")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(state="open") ^ (Q(closed_at__isnull=False) & ~Q(reason="")),
                name="closed_surveillance_case_has_reason",
            ),
            models.CheckConstraint(
                condition=Q(state="reported") ^ Q(document=None), name="reported_case_has_report"
            ),
        ]
        triggers = frozen_when(~pgtrigger.Q(old__state="open"))

    def __str__(self) -> str:
        return gettext("Surveillance case %(number)s") % {"number": self.number}

    @property
    def authorities(self) -> list[Role]:
        """Power and gas are wholesale energy products, which URE oversees too (OTF §54.4)."""
        return [Role.KNF, Role.URE] if self.market in (Market.RTPE, Market.RTPG) else [Role.KNF]

    @transition(state, State.OPEN, State.OPEN, label=_("Added an alert to the case"))
    def extend(self) -> None: ...

    @transition(state, State.OPEN, State.OPEN, label=_("Added a note"))
    def note(self) -> None: ...

    @transition(state, State.OPEN, State.DISMISSED, label=_("Dismissed the suspicion"))
    def dismiss(self) -> None: ...

    @transition(state, State.OPEN, State.REPORTED, label=_("Reported the suspicion"))
    def report(self) -> None: ...


class SurveillanceNote(models.Model):
    """Kept apart from the audit trail, which the Supervisory Board reads too."""

    case = models.ForeignKey(SurveillanceCase, models.PROTECT, "notes")
    author = models.ForeignKey(User, models.PROTECT, "+")
    written_at = models.DateTimeField(_("time"), default=timezone.now)
    text = models.TextField(_("note"))

    class Meta:
        ordering = ["id"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.text


class Alert(models.Model):
    """One pattern in one instrument's session. Its evidence grows until it joins a case."""

    class Pattern(models.TextChoices):
        SELF_TRADE = "self_trade", _("Trades with itself")
        ROUND_TRIP = "round_trip", _("Trades back and forth")
        PULLED_ORDER = "pulled_order", _("Large order pulled after a trade")
        CLOSING_PRICE = "closing_price", _("Settlement price moved near the close")
        RATIO = "ratio", _("Order-to-trade ratio exceeded")

    pattern = models.CharField(_("pattern"), max_length=20, choices=Pattern)
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"))
    day = models.DateField(_("session day"), db_index=True)
    member = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    other_member = models.ForeignKey(
        Company, models.PROTECT, "+", verbose_name=_("second member"), null=True, blank=True
    )
    raised_at = models.DateTimeField(_("raised at"), default=timezone.now)
    last_seen_at = models.DateTimeField(_("last seen at"))

    figures = models.JSONField(encoder=DjangoJSONEncoder)
    # As they stood for that session.
    thresholds = models.JSONField(encoder=DjangoJSONEncoder)
    trade_ids = ArrayField(models.BigIntegerField(), default=list, blank=True)
    # Each has order, side, price, volume, placed_at, pulled_at and trade.
    pulled_orders = models.JSONField(default=list, blank=True)
    ratio = models.OneToOneField(
        OrderRatio, models.PROTECT, related_name="+", null=True, blank=True
    )
    case = models.ForeignKey(
        SurveillanceCase,
        models.PROTECT,
        "alerts",
        verbose_name=_("surveillance case"),
        null=True,
        blank=True,
    )

    class Meta:
        verbose_name = _("surveillance alert")
        verbose_name_plural = _("surveillance alerts")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["pattern", "instrument", "day", "member", "other_member"],
                condition=Q(case=None),
                nulls_distinct=False,
                name="one_new_alert",
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__case__isnull=False))

    def __str__(self) -> str:
        return gettext("Alert %(number)s") % {"number": self.pk}

    @property
    def members(self) -> list[Company]:
        return [self.member, self.other_member] if self.other_member else [self.member]


class SessionScan(models.Model):
    """How a session stood when the detectors last read it."""

    session = models.OneToOneField(Session, models.PROTECT, related_name="+")
    sequence = models.BigIntegerField(default=-1)
    closed_at = models.DateTimeField(null=True, blank=True)
    revision = models.PositiveSmallIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.session)
