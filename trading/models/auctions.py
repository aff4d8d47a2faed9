from datetime import datetime

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.calendar import has_passed
from core.models import Company, User
from core.models.base import Workflow, frozen_when, transition
from core.venues import Market
from instruments.models import Instrument
from trading.choices import Account, Side
from trading.models.orders import CODE_LENGTH

SCHEDULED = ["announced", "open"]
PENDING = ["requested", *SCHEDULED]


class Auction(Workflow):
    """From the offeror's request to the result (OTF §83–88). `side` is the offeror's."""

    class State(models.TextChoices):
        REQUESTED = "requested", pgettext_lazy("auction", "requested")
        ANNOUNCED = "announced", pgettext_lazy("auction", "announced")
        OPEN = "open", pgettext_lazy("auction", "taking bids")
        RESOLVED = "resolved", pgettext_lazy("auction", "resolved")
        UNRESOLVED = "unresolved", pgettext_lazy("auction", "unresolved")
        REFUSED = "refused", pgettext_lazy("auction", "refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("auction", "withdrawn")
        LAPSED = "lapsed", pgettext_lazy("auction", "not announced in time")
        CALLED_OFF = "called_off", pgettext_lazy("auction", "called off")

    class Ground(models.TextChoices):
        """OTF §84.2."""

        CONDITIONS = "conditions", _("The request does not meet the rules")
        EXPIRED = "expired", _("The series is no longer quoted on that day")
        SAFETY = "safety", _("The auction could endanger trading")
        INTERESTS = "interests", _("The auction could harm the members' interests")

    tones = {
        State.REQUESTED: "waiting",
        State.ANNOUNCED: "waiting",
        State.OPEN: "good",
        State.RESOLVED: "good",
        State.REFUSED: "bad",
        State.LAPSED: "bad",
        State.CALLED_OFF: "bad",
    }

    number = models.CharField(_("number"), max_length=20, unique=True)
    state = FSMField(_("state"), choices=State, default=State.REQUESTED, protected=True)
    market = models.CharField(_("market"), max_length=10, choices=Market)
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "auctions", verbose_name=_("instrument")
    )
    side = models.CharField(_("kind of auction"), max_length=4, choices=Side)
    volume = models.PositiveIntegerField(_("volume"))
    day = models.DateField(_("day of the auction"))

    company = models.ForeignKey(Company, models.PROTECT, "auctions", verbose_name=_("offeror"))
    limit_price = models.DecimalField(_("offeror's limit"), max_digits=12, decimal_places=2)
    requested_limit = models.DecimalField(_("limit first asked"), max_digits=12, decimal_places=2)
    account = models.CharField(_("trading account"), max_length=6, choices=Account)
    client_code = models.CharField(_("client's short code"), max_length=CODE_LENGTH, blank=True)
    by_clearing_house = models.BooleanField(_("requested by the clearing house"))
    requested_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("requested by"))
    requested_at = models.DateTimeField(_("requested at"))
    proposed_start = models.DateTimeField(_("proposed start"), null=True, blank=True)
    minimum_volume = models.PositiveIntegerField(_("minimum volume of an auction"))
    announce_by = models.DateTimeField(_("to be announced by"))
    withdraw_by = models.DateTimeField(_("may be withdrawn until"))

    announced_at = models.DateTimeField(_("announced at"), null=True, blank=True)
    opens_at = models.DateTimeField(_("bidding starts"), null=True, blank=True)
    closes_at = models.DateTimeField(_("bidding ends"), null=True, blank=True)
    ground = models.CharField(_("ground for refusal"), max_length=12, choices=Ground, blank=True)
    # Of a refusal, a withdrawal or a calling off. Other members are not shown it.
    reason = models.TextField(_("reason"), blank=True)
    ended_at = models.DateTimeField(_("ended at"), null=True, blank=True)
    traded_volume = models.PositiveIntegerField(_("volume traded"), null=True, blank=True)
    best_bid = models.DecimalField(
        pgettext_lazy("auction", "best bid"), max_digits=12, decimal_places=2, null=True, blank=True
    )

    class Meta:
        verbose_name = _("auction")
        verbose_name_plural = _("auctions")
        ordering = ["-day", "-id"]
        indexes = [
            models.Index(
                fields=["market", "closes_at"], condition=Q(state__in=PENDING), name="auction_due"
            )
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(volume__gt=0, limit_price__gt=0, traded_volume__lte=F("volume")),
                name="auction_within_its_volume",
            ),
            models.CheckConstraint(
                condition=Q(announced_at=None, opens_at=None, closes_at=None)
                | Q(announced_at__lte=F("opens_at"), opens_at__lt=F("closes_at")),
                name="auction_times_in_order",
            ),
            models.CheckConstraint(
                condition=Q(state__in=PENDING) ^ Q(ended_at__isnull=False),
                name="ended_auction_has_time",
            ),
        ]
        triggers = frozen_when(pgtrigger.Q(old__ended_at__isnull=False))

    def __str__(self) -> str:
        return gettext("Auction %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("auction-detail", args=[self.pk])

    @property
    def bid_side(self) -> Side:
        return Side.BUY if self.side == Side.SELL else Side.SELL

    @property
    def quantity(self) -> int:
        return self.volume * self.instrument.contract_size

    @property
    def is_below_minimum(self) -> bool:
        return self.volume < self.minimum_volume

    @property
    def window(self) -> tuple[datetime, datetime]:
        """Of an auction that has been announced. Like a session, it excludes its last instant."""
        assert self.opens_at is not None
        assert self.closes_at is not None
        return self.opens_at, self.closes_at

    @property
    def takes_bids(self) -> bool:
        """By the clock, so that a late sweep turns no bid away."""
        return self.state in SCHEDULED and self.window[0] <= timezone.now() < self.window[1]

    @property
    def awaits_decision(self) -> bool:
        return self.state == self.State.REQUESTED and not has_passed(self.announce_by)

    @property
    def is_ahead(self) -> bool:
        """It may still be held, and its bidding has not ended."""
        return self.awaits_decision or (self.state in SCHEDULED and timezone.now() < self.window[1])

    @transition(state, State.REQUESTED, State.ANNOUNCED, label=_("Accepted and announced it"))
    def accept(self) -> None: ...

    @transition(state, State.REQUESTED, State.REFUSED, label=_("Refused to open the auction"))
    def refuse(self) -> None: ...

    @transition(state, State.REQUESTED, State.LAPSED, label=_("The time to announce it ran out"))
    def lapse(self) -> None: ...

    @transition(state, PENDING[:2], State.WITHDRAWN, label=_("Withdrew the request for an auction"))
    def withdraw(self) -> None: ...

    @transition(state, State.ANNOUNCED, State.OPEN, label=_("Bidding started"))
    def open(self) -> None: ...

    @transition(state, SCHEDULED, State.RESOLVED, label=_("The auction ended with trades"))
    def resolve(self) -> None: ...

    @transition(state, SCHEDULED, State.UNRESOLVED, label=_("The auction ended with no trade"))
    def leave_unresolved(self) -> None: ...

    @transition(state, SCHEDULED, State.CALLED_OFF, label=_("Called off the auction"))
    def call_off(self) -> None: ...
