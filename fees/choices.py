from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Fee(models.TextChoices):
    """In the order of an invoice's lines."""

    APPLICATION = "application", _("Application fee")
    MEMBERSHIP = "membership", _("Annual membership fee")
    MARKET = "market", _("Annual market participation fee")
    TRADE = "trade", _("Trading fee")
    DISCOUNT = "market_maker_discount", _("Market maker's discount")
    CANCELLATION_REQUEST = "cancellation_request", _("Fee for a request to cancel a trade")
    CANCELLATION_GRANTED = "cancellation_granted", _("Fee for a cancelled trade")
    ORDER_RATIO = "order_ratio", _("Fee for exceeding the order-to-trade ratio")
    ORDER_RATE = "order_rate", _("Fee for exceeding the order rate")
    SYSTEM_ACCESS = "system_access", _("Annual fee for the use of the systems")
    BROKER_ACCESS = "broker_access", _("Annual fee for a broker's access")
    FURTHER_BROKER_ACCESS = "further_broker_access", _("Annual fee for a further broker's access")
    VIEWER_ACCESS = "viewer_access", _("Annual fee for a viewer's access")
    TECHNICAL_ACCESS = "technical_access", _("Annual fee for a technical access")
    FURTHER_MIFID_ACCESS = "further_mifid_access", _("Annual fee for a further MiFID access")
    FINE = "fine", pgettext_lazy("fee", "Fine")


class Unit(models.TextChoices):
    PIECE = "piece", pgettext_lazy("unit", "pcs")
    MWH = "mwh", "MWh"
    ALLOWANCE = "allowance", "EUA"


class Taxation(models.TextChoices):
    DOMESTIC = "domestic", _("Polish VAT")
    EU = "eu", _("reverse charge, buyer in the EU")
    NON_EU = "non_eu", _("reverse charge, buyer outside the EU")
    NONE = "none", _("not a VAT sale")
