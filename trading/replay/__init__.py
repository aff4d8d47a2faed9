"""Runs an order file through the engine, with no database."""

from trading.replay.order_file import read_order_file
from trading.replay.report import as_json, as_text
from trading.replay.runner import Replay

__all__ = ["Replay", "as_json", "as_text", "read_order_file"]
