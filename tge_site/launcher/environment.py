"""The environment from which the settings, and so every process, read their configuration."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import environ

from tge_site.launcher.console import LaunchError
from tge_site.launcher.embedded import EmbeddedServer
from tge_site.launcher.folder import DataFolder

OUR_VARIABLES = ("TGE_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
ASSIGNMENT = re.compile(r"""(?P<name>[A-Z][A-Z0-9_]*) *= *(["']?)(?P<value>.*)\2""")


def use_folder(folder: DataFolder) -> None:
    """Point the settings to the data folder, and take on its file of variables."""
    _drop_empty_variables()
    for name, value in read_settings(folder).items():
        os.environ.setdefault(name, value)
    _drop_empty_variables()
    os.environ["TGE_DATA"] = str(folder.path)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tge_site.settings"


def read_settings(folder: DataFolder) -> dict[str, str]:
    """Lines of NAME=value. Quotes around a value are dropped, and nothing else is special."""
    try:
        lines = folder.settings.read_text(encoding="utf-8-sig").splitlines()
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except UnicodeError as error:
        raise LaunchError(f"Save {folder.settings} as UTF-8.") from error
    except OSError as error:
        raise LaunchError(
            f"Cannot read {folder.settings} ({error.strerror}): run this as the folder's owner, "
            "or set TGE_DATA to a folder of your own."
        ) from error
    found = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        if match := ASSIGNMENT.fullmatch(line):
            found[match["name"]] = match["value"]
        elif line and not line.startswith("#"):
            raise LaunchError(f"Line {number} of {folder.settings} is not NAME=value.")
    return found


def _drop_empty_variables() -> None:
    for name, value in list(os.environ.items()):
        if name.startswith(OUR_VARIABLES) and not value:
            del os.environ[name]


def use_installation(folder: DataFolder, *, demo_by_default: bool) -> None:
    """Create the data folder if it is new, and take on its keys."""
    folder.create()
    os.environ.setdefault("TGE_DEMO", str(int(demo_by_default)))
    if "TGE_SECRET_KEY" not in os.environ:
        os.environ["TGE_SECRET_KEY"] = folder.secret_key()
    if not os.environ.get("TGE_PERSONAL_DATA_KEY"):
        os.environ["TGE_PERSONAL_DATA_KEY"] = folder.personal_data_key()


def is_demo() -> bool:
    return bool(environ.Env().bool("TGE_DEMO"))


@contextmanager
def running(*servers: EmbeddedServer) -> Iterator[list[EmbeddedServer]]:
    """Use each embedded server that the environment does not replace, and yield those."""
    embedded = [server for server in servers if server.variable not in os.environ]
    with ExitStack() as stack:
        for server in embedded:
            os.environ[server.variable] = stack.enter_context(server).url
        yield embedded
