"""The columns of a published table of results."""

from decimal import Decimal

from core.money import GROSZ
from core.tables import Column, Date, Integer, Number
from instruments.services.prices import HIGHEST_PRICE

PRICE = Number(places=2, minimum=GROSZ, maximum=HIGHEST_PRICE)
COUNT = Integer(minimum=0, maximum=2_000_000_000)
QUANTITY = Integer(minimum=0)
COLUMNS = [
    Column("date", Date(), aliases=["data", "data sesji", "dzień", "day"]),
    Column("instrument", aliases=["kontrakt", "contract", "code", "kod", "nazwa"]),
    Column(
        "settlement_price",
        PRICE,
        aliases=[
            "DKR",
            "dzienny kurs rozliczeniowy",
            "kurs rozliczeniowy",
            "daily settlement price",
        ],
        blank=True,
    ),
    Column(
        "open_price",
        PRICE,
        aliases=["kurs pierwszej transakcji", "kurs otwarcia", "opening price", "open"],
        optional=True,
    ),
    Column(
        "close_price", PRICE, aliases=["kurs zamknięcia", "closing price", "close"], optional=True
    ),
    Column(
        "low_price",
        PRICE,
        aliases=[
            "kurs min",
            "kurs min. na sesji",
            "kurs minimalny",
            "lowest price",
            "min price",
            "low",
        ],
        optional=True,
    ),
    Column(
        "high_price",
        PRICE,
        aliases=[
            "kurs maks",
            "kurs maks. na sesji",
            "kurs maksymalny",
            "highest price",
            "max price",
            "high",
        ],
        optional=True,
    ),
    Column(
        "quantity", QUANTITY, aliases=["wolumen", "łączny wolumen obrotu", "volume"], optional=True
    ),
    Column(
        "contracts",
        COUNT,
        aliases=["liczba kontraktów", "number of contracts", "contracts traded"],
        optional=True,
    ),
    Column(
        "value",
        Number(places=2, minimum=0),
        aliases=["wartość obrotu", "łączna wartość obrotu", "value traded", "turnover"],
        optional=True,
        default=Decimal(0),
    ),
    Column(
        "trades", COUNT, aliases=["liczba transakcji", "number of trades"], optional=True, default=0
    ),
    Column(
        "open_interest",
        QUANTITY,
        aliases=[
            "LOP",
            "łączna liczba otwartych pozycji LOP",
            "liczba otwartych pozycji",
            "otwarte pozycje",
        ],
        optional=True,
    ),
]
