"""The product's settings, with the baseline's route added."""

from tge_site.settings import *  # noqa: F403

ROOT_URLCONF = "tge_site.bench.urls"
