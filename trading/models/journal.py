from typing import Any

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Company, User
from core.models.base import frozen_when
from core.venues import Market
from instruments.models import Instrument
from trading.engine import commands
from trading.engine.codec import decode


class Kind(models.TextChoices):
    ENTER = "enter", pgettext_lazy("command", "Enter an order")
    MODIFY = "modify", pgettext_lazy("command", "Change an order")
    CANCEL = "cancel", pgettext_lazy("command", "Cancel an order")
    SUSPEND = "suspend", pgettext_lazy("command", "Suspend an order")
    ACTIVATE = "activate", pgettext_lazy("command", "Activate an order")
    KILL = "kill", pgettext_lazy("command", "Kill function")
    REMOVE = "remove", pgettext_lazy("command", "Remove orders")
    BLOCK = "block", pgettext_lazy("command", "Block new orders")
    UNBLOCK = "unblock", pgettext_lazy("command", "Lift a block")
    SET_QUOTING = "set_quoting", pgettext_lazy("command", "Set a market maker's instruments")
    SET_LIMITS = "set_limits", pgettext_lazy("command", "Set a member's limits")
    LIST = "list", pgettext_lazy("command", "Renew an instrument's terms")
    DELIST = "delist", pgettext_lazy("command", "End an instrument's trading")
    OPEN = "open", pgettext_lazy("command", "Open the market")
    CLOSE = "close", pgettext_lazy("command", "Close the market")
    START_CALL = "start_call", pgettext_lazy("command", "Start a balancing or a fixing")
    UNCROSS = "uncross", pgettext_lazy("command", "Set the single price")
    HALT = "halt", pgettext_lazy("command", "Halt trading")
    RESUME = "resume", pgettext_lazy("command", "End a halt")
    CHANGE_TERM = "change_term", pgettext_lazy("command", "Change a band or a cap")
    ANNOUNCE = "announce", pgettext_lazy("command", "Set the dynamic reference price")
    CANCEL_TRADES = "cancel_trades", pgettext_lazy("command", "Cancel trades")
    END_AUCTION = "end_auction", pgettext_lazy("command", "End an auction")
    TICK = "tick", pgettext_lazy("command", "End what has run out")


ENGINE_COMMANDS: dict[str, type[Any]] = {
    kind.value: getattr(commands, kind.value.title().replace("_", "")) for kind in Kind
}
ORDER_KINDS = frozenset({Kind.ENTER, Kind.MODIFY, Kind.CANCEL, Kind.SUSPEND, Kind.ACTIVATE})


def engine_command(
    pk: int, kind: str, payload: dict[str, Any], facts: dict[str, Any]
) -> commands.Command:
    """An order's number is that of the command that entered it."""
    own_number = {"order": pk} if kind == Kind.ENTER else {}
    return decode(ENGINE_COMMANDS[kind], payload | facts | own_number)


class Command(models.Model):
    """One entry of the journal. The matcher completes it once, and then it never changes."""

    class State(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("command", "waiting")
        APPLIED = "applied", pgettext_lazy("command", "applied")
        REFUSED = "refused", pgettext_lazy("command", "refused")
        FAILED = "failed", pgettext_lazy("command", "failed")

    tones = {State.WAITING: "waiting", State.APPLIED: "good", State.FAILED: "bad"}

    market = models.CharField(_("market"), max_length=10, choices=Market)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    payload = models.JSONField(_("content"))
    # What the engine has no use for: an order's account and short codes, or a caller's context.
    particulars = models.JSONField(_("particulars"), default=dict, blank=True)
    instrument = models.ForeignKey(
        Instrument,
        models.PROTECT,
        "+",
        verbose_name=_("instrument"),
        null=True,
        blank=True,
        db_index=False,
    )
    company = models.ForeignKey(
        Company,
        models.PROTECT,
        "+",
        verbose_name=_("member"),
        null=True,
        blank=True,
        db_index=False,
    )
    user = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("sent by"), null=True, blank=True, db_index=False
    )
    process = models.CharField(_("process"), max_length=60, blank=True)
    received_at = models.DateTimeField(_("received at"))
    # A scheduled command goes before any other of the same instant.
    is_scheduled = models.BooleanField(_("scheduled"), default=False)
    key = models.CharField(max_length=100, blank=True)
    # Sent by the clearing house, or an order placed for a member.
    concerns_clearing = models.BooleanField(default=False)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING)
    sequence = models.BigIntegerField(_("sequence number"), null=True, blank=True)
    effective_at = models.DateTimeField(_("took effect at"), null=True, blank=True)
    facts = models.JSONField(_("facts looked up"), default=dict, blank=True)
    result = models.JSONField(_("result"), default=dict, blank=True)

    class Meta:
        verbose_name = _("journal entry")
        verbose_name_plural = _("journal")
        ordering = ["-id"]
        indexes = [
            models.Index(
                fields=["market", "received_at", "-is_scheduled", "id"],
                condition=Q(state="waiting"),
                name="command_waiting",
            ),
            models.Index(fields=["company", "received_at"], name="command_of_member"),
            models.Index(
                fields=["id"], condition=Q(concerns_clearing=True), name="command_clearing"
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["market", "sequence"],
                condition=Q(sequence__isnull=False),
                name="command_sequence",
            ),
            models.UniqueConstraint(
                fields=["market", "key"], condition=~Q(key=""), name="command_key"
            ),
            models.CheckConstraint(
                condition=Q(state="waiting") ^ Q(sequence__isnull=False),
                name="command_sequenced_when_done",
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(
                name="as_received",
                exclude=["state", "sequence", "effective_at", "facts", "result"],
            ),
            *frozen_when(pgtrigger.Q(old__sequence__isnull=False)),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} ({self.pk})"

    @property
    def order_id(self) -> int | None:
        return self.pk if self.kind == Kind.ENTER else self.payload.get("order")

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING
