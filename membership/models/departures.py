"""How a member loses its admission or its membership, or gives them up."""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import User
from core.models.base import frozen_when, transition
from core.venues import Market
from membership.models.standing import BoardCase


class Revocation(BoardCase):
    """RIF 2015 §46, RIF 2021 §52, OTF §48."""

    class Ground(models.TextChoices):
        FLAGRANT_BREACH = "flagrant_breach", _("Flagrant breach of the market's rules")
        REQUIREMENTS = "requirements", _("The conditions of admission are no longer met")
        NOT_REMEDIED = "not_remedied", _("The causes of a suspension were not removed in time")
        NOT_ADMITTED = "not_admitted", _("The member is admitted to no market")
        SANCTIONS = "sanctions", _("The member or its owner is on a sanctions list")
        DISCIPLINARY = "disciplinary", _("As a disciplinary measure")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("resolution", "draft")
        DISCARDED = "discarded", pgettext_lazy("resolution", "discarded")
        IMPOSED = "imposed", pgettext_lazy("revocation", "imposed")
        OVERTURNED = "overturned", _("overturned on appeal")

    tones = {State.DRAFT: "waiting", State.IMPOSED: "bad"}

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    ground = models.CharField(_("ground"), max_length=20, choices=Ground)
    markets = ArrayField(models.CharField(max_length=10, choices=Market), default=list, blank=True)
    ends_membership = models.BooleanField(_("ends the membership"))
    effective_at = models.DateTimeField(_("in force from"), null=True, blank=True)
    # Each admission that was cut short, by id, with the end that it had: an appeal restores them.
    former_ends = models.JSONField(default=dict)
    # An end, or a return after an appeal, that has yet to be signalled.
    signal_at = models.DateTimeField(null=True, blank=True)

    class Meta(BoardCase.Meta):
        verbose_name = _("revocation")
        verbose_name_plural = _("revocations")
        triggers = frozen_when(~pgtrigger.Q(old__state="draft"), but=["state", "signal_at"])

    @property
    def scope(self) -> list[Market]:
        return [Market(market) for market in self.markets]

    @transition(state, State.DRAFT, State.IMPOSED, label=_("Revoked the member's rights"))
    def adopt(self) -> None: ...

    @transition(state, State.DRAFT, State.DISCARDED, label=_("Closed the matter"))
    def discard(self) -> None: ...

    @transition(state, State.IMPOSED, State.OVERTURNED, label=_("Overturned on appeal"))
    def overturn(self) -> None: ...


class Resignation(BoardCase):
    """RIF 2015 §47, RIF 2021 §53, OTF §49."""

    class State(models.TextChoices):
        FILED = "filed", pgettext_lazy("resignation", "filed")
        WITHDRAWN = "withdrawn", pgettext_lazy("resignation", "withdrawn")
        ACCEPTED = "accepted", pgettext_lazy("resignation", "awaiting its date")
        HELD = "held", pgettext_lazy("resignation", "held by obligations")
        COMPLETED = "completed", pgettext_lazy("resignation", "membership ended")

    OPEN = (State.FILED, State.ACCEPTED, State.HELD)
    tones = {State.FILED: "waiting", State.ACCEPTED: "waiting", State.HELD: "bad"}

    state = FSMField(_("state"), choices=State, default=State.FILED, protected=True)
    filed_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("entered by"), null=True, blank=True
    )
    wished_last_day = models.DateField(
        _("last day that the member asks for"), null=True, blank=True
    )
    ends_at = models.DateTimeField(_("end set by the Board"), null=True, blank=True)

    class Meta(BoardCase.Meta):
        verbose_name = _("resignation")
        verbose_name_plural = _("resignations")
        constraints = [
            models.UniqueConstraint(
                fields=["membership"],
                condition=Q(state__in=["filed", "accepted", "held"]),
                name="one_open_resignation",
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__state__in=["withdrawn", "completed"]))

    @transition(state, State.FILED, State.WITHDRAWN, label=_("Withdrew the resignation"))
    def withdraw(self) -> None: ...

    @transition(state, State.FILED, State.ACCEPTED, label=_("Set the end of the membership"))
    def adopt(self) -> None: ...

    @transition(state, State.ACCEPTED, State.HELD, label=_("Held the membership for obligations"))
    def hold(self) -> None: ...

    @transition(state, list(OPEN), State.COMPLETED, label=_("Ended the membership"))
    def complete(self) -> None: ...
