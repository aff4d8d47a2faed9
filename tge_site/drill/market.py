"""The drill's exchange. This runs inside its installation; the rest of the drill stays outside."""

import json
from pathlib import Path

from django.conf import settings
from django.core.management import call_command

from core import seal
from core.calendar import today
from core.roles import Role
from tge_site.bench import exchange

MEMBERS = 4


def found() -> None:
    """Print what the clients need to know."""
    call_command("migrate", verbosity=0)
    seal.make_self_signed(Path(settings.SEAL_FILE), settings.OPERATOR["name"])
    made = exchange.found(MEMBERS)
    cast = {
        "today": today().isoformat(),
        "brokers": [made.tokens[broker] for broker in made.brokers.values()],
        "board": made.tokens[made.staff[Role.BOARD]],
        "instruments": {market: series[0].code for market, series in made.series.items()},
    }
    print(json.dumps(cast))
