"""The grounds on which each rulebook lets trading in an instrument be stopped."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.venues import Venue

FUTURES, ALLOWANCES, OTF = Venue.RIF_FUTURES, Venue.RIF_ALLOWANCES, Venue.OTF


class Ground(models.TextChoices):
    REGULATOR = "regulator", _("KNF's demand")
    SAFETY = "safety", _("safety of trading and its participants' interest")
    CONDITIONS = "conditions", _("the instrument no longer meets the conditions")
    NO_TRADES = "no_trades", _("a long time with no trade")
    CLEARING_HOUSE = "clearing_house", _("the clearing house's demand")
    NO_INDEX = "no_index", _("the underlying index is not being published")
    START_HELD = "start_held", _("start of trading held by the Board")
    START_HELD_BY_REGULATOR = "start_held_by_regulator", _("start of trading held at KNF's demand")


BEFORE_THE_START = frozenset({Ground.START_HELD, Ground.START_HELD_BY_REGULATOR})
# The others need a resolution of the Board.
OPEN_TO_THE_CHAIR = frozenset({Ground.CLEARING_HOUSE, Ground.NO_INDEX})

SUSPENSION_BASES = {
    Ground.REGULATOR: {FUTURES: "RIF 2015 §5.2", ALLOWANCES: "RIF 2021 §5.2c", OTF: "OTF §9.2"},
    Ground.SAFETY: {FUTURES: "SZO §39.3", ALLOWANCES: "RIF 2021 §5.2a", OTF: "OTF §50.7"},
    Ground.CONDITIONS: {FUTURES: "RIF 2015 §5.6", ALLOWANCES: "RIF 2021 §5.4", OTF: "OTF §9.3"},
    Ground.NO_TRADES: {ALLOWANCES: "RIF 2021 §5.2b", OTF: "OTF §9.4"},
    Ground.CLEARING_HOUSE: {FUTURES: "SZO §40.1"},
    Ground.NO_INDEX: {FUTURES: "SZO §42"},
    Ground.START_HELD: {FUTURES: "RIF 2015 §5.5", ALLOWANCES: "RIF 2021 §5.3", OTF: "OTF §8.3"},
    Ground.START_HELD_BY_REGULATOR: {
        FUTURES: "RIF 2015 §4.4",
        ALLOWANCES: "RIF 2021 §4.4",
        OTF: "OTF §8.3",
    },
}

REMOVAL_BASES = {
    Ground.REGULATOR: {FUTURES: "RIF 2015 §5.3", ALLOWANCES: "RIF 2021 §5.2c", OTF: "OTF §9.2"},
    Ground.SAFETY: {FUTURES: "RIF 2015 §5.4a", ALLOWANCES: "RIF 2021 §5.2a", OTF: "OTF §50.8b"},
    Ground.CONDITIONS: {OTF: "OTF §9.3"},
    Ground.NO_TRADES: {FUTURES: "RIF 2015 §5.4b", ALLOWANCES: "RIF 2021 §5.2b", OTF: "OTF §9.4"},
}
