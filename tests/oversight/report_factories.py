"""Closed sessions with their reports, and the people who keep a member's short codes."""

import csv
import io

from brokers.models import Access
from core.services import documents
from core.venues import Venue
from oversight.models import OrderReport, Report
from oversight.services import order_reports, short_codes
from oversight.tasks.reports import finish_order_reports, report_sessions
from tests.brokers.factories import make_access
from tests.helpers import SYSTEM
from tests.trading.factories import done
from trading.services import exchange

PESEL = "PL44051401359"
LEI = "0000DEMO000000090185"


def close_and_report(market="tge24"):
    done(exchange.close_market(market, actor=SYSTEM))
    report_sessions()


def cancel(trade):
    done(exchange.cancel_trades([trade], actor=SYSTEM))
    report_sessions()


def read_csv(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def rows_of(kind):
    """The newest file of its kind in the register."""
    document = Report.objects.filter(kind=kind).latest("id").document
    if document.is_encrypted:
        return read_csv(b"".join(documents.decrypted(document, actor=SYSTEM)))
    return read_csv(documents.content_of(document))


def make_keeper(company, venue=Venue.RIF_FUTURES):
    return make_access(company, Access.Kind.MIFID, venue).engagement.user


def define_person(keeper, code, long_code=PESEL, **particulars):
    return short_codes.define(
        code=code, holder="person", long_code=long_code, actor=keeper, **particulars
    )


def report_of(company):
    return OrderReport.objects.filter(company=company).latest("id")


def approved(keeper):
    order_reports.approve(report_of(keeper.company), actor=keeper)
    finish_order_reports()
    return report_of(keeper.company)
