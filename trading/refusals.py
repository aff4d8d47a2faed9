"""The engine's refusals in words, each with its paragraph and the allowed range."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.errors import Refusal
from core.text import phrase
from core.venues import Market, Venue
from trading.models import Command
from trading.units import decimal

# By code, or by code and detail.
MESSAGES: dict[str, StrOrPromise] = {
    "not_admitted": _("The member may not trade this instrument on this account now."),
    "not_admitted.blocked": _("The exchange has blocked the member's new orders here."),
    "wrong_phase": _(
        "Orders with no limit, Fill and Kill, Fill or Kill, timed and stop orders are taken only "
        "in continuous trading."
    ),
    "wrong_phase.closed": _("The instrument is not being traded now: its session is closed."),
    "wrong_phase.suspended": _("Trading is suspended. Orders can only be cancelled."),
    "wrong_phase.continuous": _("There is no balancing or fixing to end."),
    "wrong_phase.open": _("The market is already open."),
    "volume_limit": _("One order may hold from %(low)s to %(high)s contracts."),
    "volume_limit.discretion": _("Under discretion, an order holds at most %(high)s contracts."),
    "wrong_phase.bidding_over": _("Bidding in this auction has ended."),
    "static_band": _("The price limit must be from %(low)s to %(high)s PLN."),
    "dynamic_band": _(
        "The order would have traded outside the dynamic band of %(low)s to %(high)s PLN. "
        "It was dropped, and balancing has started."
    ),
    "dynamic_band.single_price": _(
        "The single price lies outside the dynamic band of %(low)s to %(high)s PLN. "
        "Extend the balancing, or widen the band."
    ),
    "self_trade": _("A market maker's order may not meet one of its own."),
    "no_cover.cash": _("The order is worth more than the cash cover left: %(high)s PLN."),
    "no_cover.holdings": _("The order sells more allowances than are left: %(high)s."),
    "no_cover.exposure": _("The order would pass the exposure limit, with %(high)s PLN left."),
    "no_cover.daily": _("The order would pass the daily limit, with %(high)s PLN left."),
    "unknown_order": _("The order has already ended."),
    "wrong_state": _(
        "Only an order on the market can be suspended, and only a local one activated."
    ),
    "unknown_trade": _("One of the trades no longer stands, so none was cancelled."),
}
# For RIF futures, RIF allowances and the OTF.
RULES = {
    "not_admitted": ("RIF 2015 §16.2", "RIF 2021 §16.2", "OTF §63.2"),
    "not_admitted.blocked": ("SZO §39.1", "RIF 2021 §19.7", "OTF §64a"),
    "wrong_phase": ("SZO §25", "RIF 2021 §16.7", "OTF §63.12"),
    "wrong_phase.closed": ("RIF 2015 §16.7", "RIF 2021 §16.7", "OTF §56"),
    "wrong_phase.suspended": ("SZO §29.4", "RIF 2021 §16.7", "OTF §50"),
    "wrong_phase.continuous": ("SZO §37", "RIF 2021 §21", "OTF §77"),
    "volume_limit": ("SZO §41", "RIF 2021 §17", "OTF §59.3"),
    "volume_limit.discretion": ("OTF §70.3",) * 3,
    "wrong_phase.bidding_over": ("OTF §86",) * 3,
    "static_band": ("SZO §35.2", "EUA 2018", "OTF §75"),
    "dynamic_band": ("SZO §36.3", "RIF 2021 §14", "OTF §76.4"),
    "dynamic_band.single_price": ("SZO §38.1", "RIF 2021 §14", "OTF §77.1"),
    "self_trade": ("SZO §16.3", "RIF 2021 §49", "OTF §45"),
    "no_cover": ("EUA 2018",) * 3,
    "no_cover.exposure": ("RIF 2015 §20", "RIF 2021 §22", "OTF §59.2"),
    "no_cover.daily": ("RIF 2015 §20", "RIF 2021 §22", "OTF §59.4"),
    "unknown_order": ("SZO §30", "RIF 2021 §16.6", "OTF §63.8"),
    "wrong_state": ("SZO §28", "RIF 2021 §16.11", "OTF §63.7"),
    "unknown_trade": ("SZO §43", "RIF 2021 §54", "OTF §90"),
}
STATUSES = {
    "not_admitted": 403,
    "wrong_phase": 409,
    "wrong_state": 409,
    "unknown_order": 409,
    "unknown_trade": 409,
}
FIELDS = {"volume_limit": "volume", "static_band": "price"}
COUNTED_IN_CONTRACTS = {"volume_limit", "volume_limit.discretion", "no_cover.holdings"}


def rule_for(key: str, market: str) -> str:
    rules = RULES.get(key) or RULES[key.partition(".")[0]]
    return rules[list(Venue).index(Market(market).venue)]


def raise_refusal(commands: Iterable[Command]) -> None:
    for command in commands:
        if refusal := refusal_of(command):
            raise refusal


def refusal_of(command: Command) -> Refusal | None:
    """None for a command that was applied, or that still waits."""
    about: dict[str, Any] = {"command": command.pk}
    if command.state == Command.State.FAILED:
        message = _("The matching service could not apply this. Nothing changed; staff were told.")
        return Refusal("command_failed", message, details=about)
    if command.state != Command.State.REFUSED:
        return None
    refused = command.result["refusal"]
    code, low, high = refused["reason"], refused["low"], refused["high"]
    key = f"{code}.{refused['detail']}"
    key = key if key in MESSAGES else code
    if key not in COUNTED_IN_CONTRACTS:
        low, high = decimal(low), decimal(high)
    if command.order_id:
        about["order"] = command.order_id
    if high is not None:
        about["allowed"] = {"min": str(low), "max": str(high)}
    refusal = Refusal(
        code,
        phrase(MESSAGES[key], low=low, high=high),
        rule=rule_for(key, command.market),
        field=FIELDS.get(code, ""),
        details=about,
    )
    refusal.status = STATUSES.get(code, 400)
    return refusal
