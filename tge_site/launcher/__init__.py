"""Starts the whole product on one machine. See docs/running.md."""
