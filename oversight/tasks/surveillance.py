from functools import partial

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_noop

from core.actors import Process
from core.sweeps import for_each, sweep
from oversight.models import Alert
from oversight.selectors.tapes import sessions_to_scan
from oversight.services.surveillance_alerts import check_ratio, scan
from trading.models import OrderRatio

SURVEILLANCE = Process(gettext_noop("surveillance"))


@sweep(every_seconds=60)
def scan_sessions() -> None:
    for_each(sessions_to_scan(), partial(scan, actor=SURVEILLANCE))


@sweep(every_seconds=300)
def check_ratios() -> None:
    alerted = Alert.objects.filter(ratio=OuterRef("pk"))
    breaches = OrderRatio.objects.filter(~Exists(alerted), breach__isnull=False)
    for_each(breaches.order_by("id"), partial(check_ratio, actor=SURVEILLANCE))
