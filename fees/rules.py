"""The three tariffs, in PLN net of VAT. Items 3.1.1 and 3.1.2 are in `cancellations.rules`."""

from collections.abc import Mapping
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule, Scope
from core.venues import Market, Venue
from fees.choices import Fee

FUTURES, ALLOWANCES, OTF = Venue.RIF_FUTURES, Venue.RIF_ALLOWANCES, Venue.OTF

PRICES: dict[Fee, Parameter[Decimal]] = {}
# Each tariff numbers its items in its own way.
ITEMS: dict[tuple[Fee, Scope], str] = {}


def _price(fee: Fee, items: Mapping[Venue | Market, tuple[str, str]]) -> None:
    rules = {}
    for scope, (item, price) in items.items():
        rulebook = (scope.venue if isinstance(scope, Market) else scope).rulebook
        # A cut or a waiver needs 7 days' notice (RIF 2015 §61.2, OTF §104.2).
        rules[scope] = Rule(Decimal(price), f"{rulebook} Załącznik pkt {item}", cut_notice_days=7)
        ITEMS[fee, scope] = item
    PRICES[fee] = Parameter(f"fees.{fee}", fee.label, Decimal, rules, maximum=10**9)


_price(
    Fee.APPLICATION, {FUTURES: ("1.1", "2000"), ALLOWANCES: ("1.1", "2000"), OTF: ("1.1", "5000")}
)
_price(
    Fee.MEMBERSHIP,
    {FUTURES: ("1.2", "100000"), ALLOWANCES: ("1.2", "10000"), OTF: ("1.2", "5000")},
)
_price(
    Fee.MARKET,
    {
        Market.EUA: ("1.3.1", "100000"),
        Market.RTPE: ("1.3.1", "50000"),
        Market.RTPG: ("1.3.2", "50000"),
        Market.RTPM: ("1.3.3", "5000"),
    },
)
_price(
    Fee.TRADE,
    {
        Market.TGE24: ("2.1", "0.04"),
        Market.EUA: ("2.1", "0.15"),
        Market.RTPE: ("2.1.1", "0.08"),
        Market.RTPG: ("2.2.1", "0.06"),
        Market.RTPM: ("2.3.1", "0.30"),
    },
)
_price(Fee.ORDER_RATIO, {ALLOWANCES: ("6", "500"), OTF: ("3.2", "500")})
_price(Fee.ORDER_RATE, {ALLOWANCES: ("5", "500"), OTF: ("3.3", "500")})
_price(Fee.SYSTEM_ACCESS, {FUTURES: ("4", "10000"), ALLOWANCES: ("4.1", "10000")})
_price(Fee.BROKER_ACCESS, {OTF: ("3.4.1", "2000")})
_price(Fee.FURTHER_BROKER_ACCESS, {OTF: ("3.4.2", "2000")})
_price(Fee.VIEWER_ACCESS, {OTF: ("3.4.3", "1500")})
_price(Fee.TECHNICAL_ACCESS, {OTF: ("3.4.4", "8000")})
_price(Fee.FURTHER_MIFID_ACCESS, {OTF: ("3.4.5", "1000")})

MARKET_MAKER_DISCOUNT = Parameter(
    "fees.market_maker_discount",
    _("Market maker's discount on trading fees (%)"),
    Decimal,
    {
        FUTURES: Rule(Decimal(50), "RIF 2015 §61.3", sample=True, notice_days=30),
        ALLOWANCES: Rule(Decimal(50), "RIF 2021 X.3", sample=True, notice_days=30),
        OTF: Rule(Decimal(50), "OTF §104.3", sample=True, notice_days=30),
    },
    maximum=100,
)

_COLLECTION = "RIF 2015 §61.4, OTF §104.4"

VAT_RATE = Parameter(
    "fees.vat_rate",
    _("VAT rate (%)"),
    int,
    {None: Rule(23, "art. 41 ust. 1 ustawy o VAT", notice_days=1)},
    maximum=100,
)
PAYMENT_DAYS = Parameter(
    "fees.payment_days",
    _("Days to pay an invoice"),
    int,
    {None: Rule(14, _COLLECTION, sample=True)},
    maximum=365,
)
FIRST_REMINDER_DAYS = Parameter(
    "fees.first_reminder_days",
    _("Days overdue before the first reminder"),
    int,
    {None: Rule(3, _COLLECTION, sample=True)},
    maximum=365,
)
NEXT_REMINDER_DAYS = Parameter(
    "fees.next_reminder_days",
    _("Days between reminders"),
    int,
    {None: Rule(14, _COLLECTION, sample=True)},
    maximum=365,
)
MOST_REMINDERS = Parameter(
    "fees.most_reminders",
    _("Most reminders of one invoice"),
    int,
    {None: Rule(3, _COLLECTION, sample=True)},
    maximum=100,
)
