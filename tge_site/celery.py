import os
from typing import Any

from celery import Celery, signals

from core import sweeps
from tge_site.monitoring import heartbeats

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tge_site.settings")

app = Celery("tge")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.beat_schedule = sweeps.SCHEDULE
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_the_logging_of_the_settings(**details: Any) -> None:
    """Celery sets up its own only if this signal has no receiver."""


@signals.task_success.connect
def note_success(sender: Any, **details: Any) -> None:
    heartbeats.note_success(sender.name)
