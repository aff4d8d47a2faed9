from datetime import timedelta
from decimal import Decimal

from core.actors import Process
from core.calendar import today
from core.roles import Role
from core.services import resolutions
from instruments import signals
from instruments.codes import parse_code
from instruments.models import AnnouncedPrice, Instrument, SettlementMethod, Standard
from instruments.services import prices, standards
from tests.helpers import SYSTEM, make_user


def listed_instrument(code="F_TGe24_M-03-27", reference_price="400.00", **fields):
    """A series that trades from 30 days ago, with no last day unless one is given.

    It has no calendar, but `instrument_listed` is sent as for any other.
    """
    first_day = fields.setdefault("first_trading_day", today() - timedelta(days=30))
    instrument = Instrument.from_contract(parse_code(code), state=Instrument.State.LISTED, **fields)
    instrument.save()
    if reference_price is not None:
        AnnouncedPrice.objects.create(
            instrument=instrument, day=first_day, price=Decimal(reference_price)
        )
    signals.instrument_listed.send(Instrument, instrument=instrument, actor=Process("tests"))
    return instrument


def adopted_standard(product="F_TGe24", **series_ahead):
    draft = standards.draft_standard(product=product, series_ahead=series_ahead, actor=SYSTEM)
    resolutions.adopt(draft, actor=make_user(Role.BOARD))
    return Standard.objects.get(product=product)


def settled(instrument, day, price, volume=1, **options):
    """The result of a session that traded at this price or, with None, did not trade."""
    method = SettlementMethod.TRADES if price else SettlementMethod.PREVIOUS
    figures = prices.Figures(volume=volume if price else 0)
    price = price and Decimal(price)
    return prices.record_result(
        instrument, day, figures, method=method, price=price, actor=SYSTEM, **options
    )
