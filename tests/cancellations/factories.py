"""One-line cases, through the services. The applicant is the trade's buyer unless said."""

from datetime import timedelta
from io import StringIO

from django.core.management import call_command
from django.utils import timezone

from brokers.selectors import supervising_brokers
from cancellations.models import Case
from cancellations.services import answers, decisions, requests, review
from cancellations.services.filings import Paper
from core.roles import Role
from tests.helpers import make_user, scan, warsaw
from trading.matcher import drain
from trading.models import Command

FUTURES, ALLOWANCE, POWER = INSTRUMENTS = "F_TGe24_M-03-27", "C_EUA-20", "BASE_M-03-27"
QUARTER_HOUR = timedelta(minutes=15)
MILLISECOND = timedelta(milliseconds=1)


def fax(signed_by, received_at=None):
    return Paper("fax", received_at or timezone.now(), signed_by, scan())


def close_at_two(market, clock):
    clock.move_to(warsaw("2027-01-12 14:00"))
    drain(market)


def state_of(trade):
    trade.refresh_from_db()
    return trade.state


def verified():
    call_command("verify", stdout=(out := StringIO()))
    return out.getvalue()


def supervisor_of(company):
    return supervising_brokers(company).first()


def current(case):
    """The case once the matcher has caught up."""
    if Command.objects.filter(state=Command.State.WAITING).exists():
        drain(case.market)
    return Case.objects.get(pk=case.pk)


def filed_case(*trades, side="buy", errors=("price",), **fields):
    """Move the clock past the 15 minutes first, and the request is late."""
    order = getattr(trades[0], f"{side}_order")
    fields.setdefault("actor", supervisor_of(order.company))
    return requests.file_request(order=order, trades=trades, errors=errors, **fields)


def accepted_case(*trades, **fields):
    return accept(filed_case(*trades, **fields))


def accept(case):
    return current(review.accept(case, actor=make_user(Role.CHAIR)))


def consent(case, *companies):
    """Of the companies or, by default, of every party."""
    for company in companies or [party.company for party in case.parties.all()]:
        answers.answer(case, consent=True, actor=supervisor_of(company))
    return current(case)


def decide(case, cancel=True, reason="Bezpieczeństwo obrotu."):
    board = make_user(Role.BOARD)
    return current(decisions.decide(case, cancel=cancel, reason=reason, actor=board))


def cancelled_case(*trades, **fields):
    return decide(consent(accepted_case(*trades, **fields)))


def refused_case(*trades, **fields):
    return decide(accepted_case(*trades, **fields), cancel=False)


def withdrawn_case(*trades, **fields):
    case = filed_case(*trades, **fields)
    return requests.withdraw_request(case, actor=supervisor_of(case.company))
