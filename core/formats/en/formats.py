from core.formats.pl.formats import *  # noqa: F403
