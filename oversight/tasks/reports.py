from functools import partial

from django.utils.translation import gettext_noop

from core.actors import Process
from core.sweeps import for_each, sweep
from oversight.services import order_reports, session_reports

REPORTING = Process(gettext_noop("reporting"))


@sweep(every_seconds=10)
def report_sessions() -> None:
    for_each(session_reports.periods_due(), partial(session_reports.report_period, actor=REPORTING))


@sweep(every_seconds=5)
def finish_order_reports() -> None:
    for_each(order_reports.reports_due(), partial(order_reports.make_files, actor=REPORTING))
