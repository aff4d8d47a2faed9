"""An order's algorithm and market-maker flag, checked against their registers."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from core.errors import Refusal
from core.models import Company
from core.text import phrase
from core.venues import Market
from instruments.models import Instrument
from trading.models import Algorithm, Order
from trading.rules import ALGORITHM_BASIS, MAKER_BASIS
from trading.selectors.algorithms import is_supervised
from trading.selectors.makers import duties_in_force
from trading.tickets import Ticket


def check_marks(company: Company, orders: Iterable[Ticket | Order]) -> None:
    """An order with neither mark costs no query, and a batch asks once about each."""
    marked = [each for each in orders if each.algorithm or each.market_maker]
    used = {(each.algorithm, each.instrument.market) for each in marked if each.algorithm}
    for code, market in sorted(used):
        _check_algorithm(company, code, Market(market))
    if quoted := [each.instrument for each in marked if each.market_maker]:
        _check_agreement(company, quoted)


def _check_algorithm(company: Company, code: str, market: Market) -> None:
    registered = Algorithm.objects.filter(
        company=company, code=code, state=Algorithm.State.REGISTERED, markets__contains=[market]
    )
    supervised = registered.values_list(is_supervised(company, market.venue), flat=True).first()
    if supervised:
        return
    if supervised is None:
        cause = "unregistered_algorithm"
        message = _("The algorithm %(code)s is not registered, or is suspended, on: %(market)s.")
    else:
        cause = "unsupervised_algorithm"
        message = _("The algorithm %(code)s has no responsible supervising broker on: %(market)s.")
    text = phrase(message, code=code, market=market)
    raise Refusal(cause, text, rule=ALGORITHM_BASIS[market.venue], field="algorithm")


def _check_agreement(company: Company, instruments: list[Instrument]) -> None:
    covered = set(duties_in_force(company).values_list("instrument", flat=True))
    for instrument in instruments:
        if instrument.pk not in covered:
            message = _("No market-making agreement is in force for %(instrument)s.")
            raise Refusal(
                "not_market_maker",
                phrase(message, instrument=instrument),
                rule=MAKER_BASIS[Market(instrument.market).venue],
                field="market_maker",
            )
