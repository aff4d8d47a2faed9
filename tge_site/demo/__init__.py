"""The demo market. Each module here adds its scenes to the story; see `stage`."""

import pkgutil
from importlib import import_module

from tge_site.demo.stage import Demo, play


def create() -> Demo:
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return play()
