"""The engine's vocabulary with its labels for people. The values are the same."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Side(models.TextChoices):
    BUY = "buy", pgettext_lazy("side", "buy")
    SELL = "sell", pgettext_lazy("side", "sell")


class Validity(models.TextChoices):
    DAY = "day", _("rest of day")
    DATE = "date", _("until a date")
    EXPIRY = "expiry", _("until the series expires")
    TIMED = "timed", _("until a time today")
    SESSION = "session", _("until the phase ends")
    FAK = "fak", _("Fill and Kill")
    FOK = "fok", _("Fill or Kill")


class Trigger(models.TextChoices):
    LAST_LE = "last_le", _("a trade at or below")
    LAST_GE = "last_ge", _("a trade at or above")
    BUY_LE = "buy_le", _("a buy order at or below")
    BUY_GE = "buy_ge", _("a buy order at or above")
    SELL_LE = "sell_le", _("a sell order at or below")
    SELL_GE = "sell_ge", _("a sell order at or above")


class Phase(models.TextChoices):
    CLOSED = "closed", pgettext_lazy("phase", "closed")
    OPENING = "opening", pgettext_lazy("phase", "opening fixing")
    CONTINUOUS = "continuous", pgettext_lazy("phase", "continuous trading")
    BALANCING = "balancing", pgettext_lazy("phase", "balancing")
    CLOSING = "closing", pgettext_lazy("phase", "closing fixing")
    AUCTION = "auction", pgettext_lazy("phase", "auction")


class Draw(models.TextChoices):
    LOW = "low", _("the lowest price")
    HIGH = "high", _("the highest price")


class OrderState(models.TextChoices):
    RESTING = "resting", pgettext_lazy("order", "on the market")
    LOCAL = "local", pgettext_lazy("order", "local")
    DORMANT = "dormant", pgettext_lazy("order", "waiting for its trigger")
    SEALED = "sealed", pgettext_lazy("order", "sealed bid")
    FILLED = "filled", pgettext_lazy("order", "filled")
    CANCELLED = "cancelled", pgettext_lazy("order", "cancelled")
    EXPIRED = "expired", pgettext_lazy("order", "expired")
    DROPPED = "dropped", pgettext_lazy("order", "rest dropped")
    REMOVED = "removed", pgettext_lazy("order", "removed")
    REFUSED = "refused", pgettext_lazy("order", "refused")


class Step(models.TextChoices):
    ENTERED = "entered", pgettext_lazy("order event", "entered")
    CHANGED = "changed", pgettext_lazy("order event", "changed")
    REDUCED = "reduced", pgettext_lazy("order event", "reduced")
    SUSPENDED = "suspended", pgettext_lazy("order event", "suspended")
    ACTIVATED = "activated", pgettext_lazy("order event", "activated")
    MET = "met", pgettext_lazy("order event", "trigger met")
    TRIGGERED = "triggered", pgettext_lazy("order event", "entered by its trigger")
    TRADED = "traded", pgettext_lazy("order event", "traded")
    CANCELLED = "cancelled", pgettext_lazy("order event", "cancelled")
    EXPIRED = "expired", pgettext_lazy("order event", "expired")
    DROPPED = "dropped", pgettext_lazy("order event", "rest dropped")
    REMOVED = "removed", pgettext_lazy("order event", "removed")
    REFUSED = "refused", pgettext_lazy("order event", "refused")


class Reason(models.TextChoices):
    NOT_ADMITTED = "not_admitted", _("the member may not trade")
    WRONG_PHASE = "wrong_phase", _("not allowed in this phase")
    VOLUME_LIMIT = "volume_limit", _("volume above the cap")
    STATIC_BAND = "static_band", _("limit outside the static band")
    SELF_TRADE = "self_trade", _("a market maker would trade with itself")
    NO_COVER = "no_cover", _("beyond the clearing house's limit")
    DYNAMIC_BAND = "dynamic_band", _("trade outside the dynamic band")
    UNKNOWN_ORDER = "unknown_order", _("the order has ended")
    WRONG_STATE = "wrong_state", _("not allowed in the order's state")
    UNKNOWN_TRADE = "unknown_trade", _("the trade no longer stands")
    BALANCING = "balancing", _("continuous trading stopped")
    KILL = "kill", _("the member's kill function")
    STANDING = "standing", _("the member lost its right to trade")
    EXCHANGE = "exchange", _("decision of the exchange")
    DELISTED = "delisted", _("the instrument is no longer traded")


class Account(models.TextChoices):
    OWN = "own", pgettext_lazy("trading account", "own")
    CLIENT = "client", pgettext_lazy("trading account", "client's")
