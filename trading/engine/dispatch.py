from collections.abc import Callable
from datetime import datetime
from typing import Any

from trading.engine import actions, auctions, calls, commands, powers, session, stops, trades
from trading.engine.events import Event
from trading.engine.market import Market

HANDLERS: dict[type, Callable[[Market, Any], None]] = {
    commands.Enter: actions.enter,
    commands.Modify: actions.modify,
    commands.Cancel: actions.cancel,
    commands.Suspend: actions.suspend,
    commands.Activate: actions.activate,
    commands.Kill: actions.kill,
    commands.Remove: powers.remove,
    commands.Block: powers.block,
    commands.Unblock: powers.unblock,
    commands.SetQuoting: powers.set_quoting,
    commands.SetLimits: powers.set_limits,
    commands.List: session.list_book,
    commands.Delist: session.delist,
    commands.Open: session.open_market,
    commands.Close: session.close_market,
    commands.StartCall: calls.start_call,
    commands.Uncross: calls.uncross,
    commands.Halt: powers.halt,
    commands.Resume: powers.resume,
    commands.ChangeTerm: powers.change_term,
    commands.Announce: powers.announce,
    commands.CancelTrades: trades.cancel_trades,
    commands.EndAuction: auctions.end,
    commands.Tick: lambda market, command: None,
}


def apply(market: Market, command: commands.Command, at: datetime) -> list[Event]:
    """Apply one command at a moment. The market's time never runs backwards."""
    events = market.events = []
    if at > market.now:
        market.now = at
    if market.now >= market.next_due:
        powers.end_what_ran_out(market)
        stops.fire(market)
    HANDLERS[type(command)](market, command)
    if market.dormant:
        stops.fire(market)
    return events
