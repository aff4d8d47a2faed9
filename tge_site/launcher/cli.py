"""The command line. Each command imports its own code, so that a quick one starts quickly."""

import argparse
import signal
import sys
from collections.abc import Sequence

from tge_site.launcher.console import LaunchError, say, warn
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.processes import Interrupted, interrupt_on_signals

DEFAULT_PORT = 8000
USAGE = """%(prog)s [--port N]         start everything, with a demo market
       %(prog)s manage COMMAND …   run a Django command
       %(prog)s init               write the settings file of a real installation
       %(prog)s service NAME …     run one of web, matcher, worker and beat, as for systemd
       %(prog)s bench [--quick]    measure the speed, each figure beside its baseline
       %(prog)s drill [--kills N]  kill processes under load, and check that nothing is lost
       %(prog)s test [ARGUMENT …]  run the checks and the tests; arguments go to pytest"""


def port_number(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 1 to 65535")
    return int(text)


def start(prog: str, arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog,
        usage=USAGE,
        epilog="TGE_DATA names the data folder (default: var). "
        "DATABASE_URL and REDIS_URL replace the embedded servers. TGE_DEMO=0 leaves the demo out.",
    )
    parser.add_argument(
        "--port", type=port_number, default=DEFAULT_PORT, metavar="N", help="default: %(default)s"
    )
    parser.add_argument("--standby", action="store_true", help="also run a second matcher")
    options = parser.parse_args(arguments)
    try:
        interrupt_on_signals()
        from tge_site.launcher.serve import serve

        serve(DataFolder.from_environment(), options.port, standby=options.standby)
    except Interrupted:
        say("Stopped.")
    return 0


def main(arguments: Sequence[str] | None = None, prog: str = "tge") -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        match arguments:
            case ["manage", *rest]:
                from tge_site.launcher.manage import manage

                return manage(DataFolder.from_environment(), prog, rest)
            case ["init"]:
                from tge_site.launcher.initial import initialise

                return initialise(DataFolder.from_environment(), prog)
            case ["service", *rest]:
                from tge_site.launcher.services import become

                return become(DataFolder.from_environment(), rest, DEFAULT_PORT)
            case ["drill", *rest]:
                from tge_site.drill.command import drill

                interrupt_on_signals()
                return drill(prog, rest)
            case ["test", *rest]:
                from tge_site.launcher.checks import test

                interrupt_on_signals()
                return test(rest)
            case ["bench", *rest]:
                from tge_site.launcher.bench import bench

                interrupt_on_signals()
                return bench(prog, rest)
            case _:
                return start(prog, arguments)
    except LaunchError as error:
        warn(str(error))
        return 1
    except Interrupted as interruption:
        return 128 + interruption.number
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
