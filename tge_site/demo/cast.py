"""The demo's companies and their people, all made up."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from stdnum import lei
from stdnum.iso7064 import mod_11_10, mod_97_10
from stdnum.pl import nip, regon

from core.calendar import today
from core.venues import Market
from membership.models import Category, LicenceExemption

EVERY_MARKET = tuple(Market)


@dataclass(frozen=True)
class Firm:
    number: int
    name: str
    slug: str
    supervisor: str
    director: str
    markets: tuple[Market, ...] = EVERY_MARKET
    category: Category = Category.OTHER
    country: str = "PL"
    city: str = "Warszawa"
    client_broker: str = ""

    def email(self, box: str) -> str:
        return f"{box}@{self.slug}.example"

    @property
    def phone(self) -> str:
        return f"+{48 if self.country == 'PL' else 49} 00 000 00 {self.number:02}"

    def data(self) -> dict[str, str]:
        is_polish = self.country == "PL"
        stem = f"0000{self.number:04}"
        code = f"0000DEMO{self.number:010}"
        return {
            "short_name": self.slug.capitalize(),
            "street": f"{'ul. Przykładowa' if is_polish else 'Musterstraße'} {self.number}",
            "postal_code": "00-000" if is_polish else "00000",
            "city": self.city,
            "country": self.country,
            "phone": self.phone,
            "email": self.email("biuro"),
            "website": f"https://{self.slug}.example",
            "vat_number": self._vat_number(),
            "regon": stem + regon.calc_check_digit(stem) if is_polish else "",
            "lei": lei.validate(code + mod_97_10.calc_check_digits(code)),
        }

    def brokers(self) -> list[dict[str, Any]]:
        """The rows of Wzór 3."""
        rows = [self._broker(self.supervisor, "nadzor", 1) | {"is_supervising": True}]
        if self.client_broker:
            accounts = {"on_own_account": False, "on_client_account": True}
            rows.append(self._broker(self.client_broker, "klienci", 2) | accounts)
        return rows

    def _broker(self, name: str, box: str, serial: int) -> dict[str, Any]:
        is_licensed = self.category != Category.OTHER
        return {
            "full_name": name,
            "position": "Makler",
            "phone": self.phone,
            "email": self.email(box),
            "knf_licence_number": f"DEMO-{self.number}{serial}" if is_licensed else "",
            "licence_exemption": "" if is_licensed else LicenceExemption.OWN_ACCOUNT,
            "certificate_number": f"DEMO/{self.number}/{serial}",
            "exam_passed_on": today() - timedelta(days=30),
        }

    def _vat_number(self) -> str:
        if self.country == "DE":
            stem = f"1000{self.number:04}"
            return f"DE{stem}{mod_11_10.calc_check_digit(stem)}"
        # The prefix of the Ministry's own examples. FA(3) would refuse 000.
        numbers = (f"999{self.number:04}{end:03}" for end in range(100))
        return next(filter(nip.is_valid, numbers))


_POWER, _FUTURES = (Market.RTPE,), (Market.TGE24,)
CAST = {
    "a": Firm(
        1, "Dom Maklerski Alfa Przykład S.A.", "alfa", "Alicja Przykładna", "Artur Wymyślony",
        category=Category.INVESTMENT_FIRM, client_broker="Antoni Makietowy",
    ),
    "b": Firm(2, "Beta Energia Próbna S.A.", "beta", "Bogdan Próbkowy", "Beata Zmyślna"),
    "c": Firm(
        3, "Gamma Obrót Testowy sp. z o.o.", "gamma", "Celina Testowa", "Cyprian Pozorny",
        city="Gdańsk",
    ),
    "d": Firm(
        4, "Elektrociepłownia Delta Wzór S.A.", "delta", "Damian Wzorcowy", "Dorota Bajkowa",
        city="Łódź",
    ),
    "foreign": Firm(
        5, "Musterstrom Handel GmbH", "musterstrom", "Erika Musterfrau", "Max Mustermann",
        (Market.RTPE, Market.RTPG), country="DE", city="Musterstadt",
    ),
    "e": Firm(
        6, "Epsilon Fikcja Trading sp. z o.o.", "epsilon", "Edward Fikcyjny", "Ewa Urojona",
        _FUTURES,
    ),
    "f": Firm(
        7, "Farma Wiatrowa Zeta Makieta sp. z o.o.", "zeta", "Filip Szkicowy", "Flora Niby",
        _POWER, city="Słupsk",
    ),
    "g": Firm(
        8, "Huta Eta Atrapa S.A.", "eta", "Grażyna Atrapowa", "Gustaw Modelowy", (Market.EUA,),
        city="Katowice",
    ),
}  # fmt: skip
