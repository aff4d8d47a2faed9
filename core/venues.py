"""The three venues, each under its own rulebook, and the markets that they run."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Venue(models.TextChoices):
    RIF_FUTURES = "rif_futures", _("RIF futures")
    RIF_ALLOWANCES = "rif_allowances", _("RIF emission allowances")
    OTF = "otf", _("OTF")

    @property
    def markets(self) -> list["Market"]:
        return [market for market in Market if market.venue is self]

    @property
    def rulebook(self) -> str:
        """As a citation names it."""
        return _RULEBOOKS[self]

    @property
    def official_name(self) -> str:
        """The name in official documents, which are Polish."""
        return _OFFICIAL_NAMES[self]


class Market(models.TextChoices):
    TGE24 = "tge24", _("TGe24 futures")
    EUA = "eua", _("Emission allowances (EUA)")
    RTPE = "rtpe", _("Power forwards (RTPE)")
    RTPG = "rtpg", _("Gas forwards (RTPG)")
    RTPM = "rtpm", _("Certificate forwards (RTPM)")

    @property
    def venue(self) -> Venue:
        return _VENUES[self]


_VENUES = {
    Market.TGE24: Venue.RIF_FUTURES,
    Market.EUA: Venue.RIF_ALLOWANCES,
    Market.RTPE: Venue.OTF,
    Market.RTPG: Venue.OTF,
    Market.RTPM: Venue.OTF,
}

_RULEBOOKS = {Venue.RIF_FUTURES: "RIF 2015", Venue.RIF_ALLOWANCES: "RIF 2021", Venue.OTF: "OTF"}

_OFFICIAL_NAMES = {
    Venue.RIF_FUTURES: "Rynek Instrumentów Finansowych (kontrakty terminowe)",
    Venue.RIF_ALLOWANCES: "Rynek Instrumentów Finansowych (uprawnienia do emisji)",
    Venue.OTF: "Zorganizowana Platforma Obrotu (OTF)",
}
