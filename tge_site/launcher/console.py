"""What the launcher tells the person who started it."""

import sys
from contextlib import suppress


class LaunchError(Exception):
    """Ends the launcher with one line that names the cause and says what to do."""


def say(text: str) -> None:
    # A closed terminal or pipe must not get in the way of an orderly stop.
    with suppress(OSError):
        print(text, flush=True)


def warn(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr, flush=True)
