"""The environment from which the settings, and so every process, read their configuration."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import environ

from tge_site.launcher.embedded import EmbeddedServer
from tge_site.launcher.folder import DataFolder


def use_folder(folder: DataFolder) -> None:
    """Point the settings to the data folder. Empty variables count as unset."""
    for name in ("DATABASE_URL", "REDIS_URL", "TGE_DEMO", "TGE_SECRET_KEY", "TGE_URL"):
        if os.environ.get(name) == "":
            del os.environ[name]
    os.environ["TGE_DATA"] = str(folder.path)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tge_site.settings"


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
