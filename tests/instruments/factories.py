from datetime import timedelta
from decimal import Decimal

from core.actors import Process
from core.calendar import today
from instruments import signals
from instruments.codes import parse_code
from instruments.models import AnnouncedPrice, Instrument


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
