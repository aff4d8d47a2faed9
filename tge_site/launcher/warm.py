"""Load the product, wait for a file to appear, then run a module as `python -m` would.

Loading takes each service seconds, which it can spend while the database is being prepared.
"""

import gc
import runpy
import sys
import time
from importlib import import_module
from pathlib import Path

import django
from django.conf import settings

from tge_site.launcher.processes import POLL_SECONDS


def main(signal_file: str, module: str, *arguments: str) -> None:
    gc.disable()  # Loading makes next to no garbage.
    django.setup()
    if module == "granian":
        import_module(settings.ROOT_URLCONF)
    gc.freeze()
    gc.enable()
    while not Path(signal_file).exists():
        time.sleep(POLL_SECONDS)
    sys.argv = [module, *arguments]
    runpy.run_module(module, run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
