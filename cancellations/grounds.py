"""Why a trade may be cancelled, and the paragraph behind each step on each venue."""

from enum import Enum

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.venues import Market, Venue


class Mistake(models.TextChoices):
    """The boxes of Załącznik 3."""

    VOLUME = "volume", _("volume")
    PRICE = "price", _("price limit")
    SIDE = "side", _("side (buy or sell)")
    INSTRUMENT = "instrument", _("instrument code")


class Ground(models.TextChoices):
    REQUEST = "request", _("a member's erroneous order")
    FORCE_MAJEURE = "force_majeure", _("force majeure")
    GRID_REFUSAL = "grid_refusal", _("a grid operator's refusal")
    BAND_FAILURE = "band_failure", _("a failure of the price bands")
    SESSION = "session", _("cancellation of a whole session")
    PRICES = "prices", _("cancellation of a period's prices")


_OTF = Venue.OTF.markets
_BOARDS_POWER = {Market.EUA: "RIF 2021 §9", **dict.fromkeys(_OTF, "OTF §50.4a")}
_DELIVERED_BY_GRID = dict.fromkeys([Market.RTPE, Market.RTPG], "OTF §91.1a")

# The markets on which the exchange may act with no request, and by which paragraph.
WITHOUT_REQUEST: dict[str, dict[Market, str]] = {
    Ground.FORCE_MAJEURE: _DELIVERED_BY_GRID,
    Ground.GRID_REFUSAL: _DELIVERED_BY_GRID,
    Ground.BAND_FAILURE: {Market.EUA: "RIF 2021 §19.7c", **dict.fromkeys(_OTF, "OTF §80.1c")},
    Ground.SESSION: _BOARDS_POWER,
    Ground.PRICES: _BOARDS_POWER,
}
OBVIOUS_ERROR_BASIS = "OTF §91.1b"


class Basis(Enum):
    """On RIF futures, RIF allowances and the OTF."""

    APPLICANT = ("SZO §43.1", "RIF 2021 §54.1", "OTF §90.2")
    MISTAKE = ("SZO §47.1", "RIF 2021 §54.2", "OTF §90.3")
    PHASE = ("SZO §47.4", "RIF 2021 §54.1", "OTF §90.1")
    IN_TIME = ("SZO §43.1", "RIF 2021 §55.1", "OTF §92.2")
    CORRECTION = ("SZO §44.2", "RIF 2021 §55.1", "OTF §92.2")
    ANSWER = ("SZO §48.2", "RIF 2021 §55.3", "OTF §92.3")
    REASON = ("SZO §48.3", "RIF 2021 §55.3", "OTF §92.3")
    EXTENSION = ("SZO §48.2", "RIF 2021 §55.3", "OTF §92.4")
    SUSPENSION = ("RIF 2015 §49.2", "RIF 2021 §55.1", "OTF §92.2")
    CONSENT = ("RIF 2015 §49.4", "RIF 2021 §55.4", "OTF §92.5")
    DISCRETION = ("RIF 2015 §49.5", "RIF 2021 §55.5", "OTF §92.6")
    GRANT = ("RIF 2015 §48, SZO §47, §51", "RIF 2021 §54", "OTF §90")
    BEFORE_CLEARING = ("SZO §51", "", "")

    def on(self, venue: str) -> str:
        return self.value[Venue.values.index(venue)]
