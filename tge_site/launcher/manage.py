"""`./run manage`: a Django command, in this process and in the caller's working directory."""

import os
from collections.abc import Sequence

from django.core.management import execute_from_command_line

from tge_site.launcher.environment import running, use_folder, use_installation
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.valkey import Valkey

WITHOUT_DATABASE = {
    "check",
    "compilemessages",
    "describe_instrument",
    "draw_workflows",
    "help",
    "makemessages",
    "replay",
    "spectacular",
    "version",
}


def needs_database(arguments: Sequence[str]) -> bool:
    if not arguments or {"-h", "--help", "--version"} & set(arguments):
        return False
    if arguments[0] == "check":
        return any(argument.startswith("--database") for argument in arguments)
    return arguments[0] not in WITHOUT_DATABASE


def manage(folder: DataFolder, prog: str, arguments: Sequence[str]) -> int:
    use_folder(folder)
    command_line = [f"{prog} manage", *arguments]
    if not needs_database(arguments):
        execute_from_command_line(command_line)
        return 0
    if url := os.environ.get("DATABASE_URL"):
        # The drivers take longer to import than some commands take to run.
        from tge_site.launcher.preflight import check_database

        check_database(url)
    use_installation(folder, demo_by_default=folder.holds_demo or arguments[0] == "create_demo")
    if folder.address.exists():
        os.environ.setdefault("TGE_URL", folder.address.read_text().strip())
    with running(Postgres(folder), Valkey(folder)):
        execute_from_command_line(command_line)
    return 0
