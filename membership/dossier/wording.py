"""The Polish text of the resolutions on applications."""

from datetime import datetime

from django.utils import translation

from core.services.resolutions import Wording
from core.text import show
from core.venues import Market
from membership.models import Application
from membership.rules.applications import ADMISSION_APPEAL_DAYS, MEMBERSHIP_APPEAL_DAYS, basis
from membership.selectors.applications import bar_months

Kind = Application.Kind
_MATTERS = {
    Kind.MEMBERSHIP: "przyznania statusu członka",
    Kind.ADMISSION: "dopuszczenia do działania",
    Kind.SCOPE: "zmiany zakresu działalności",
}


def grant_basis(application: Application) -> str:
    if application.is_for_membership:
        return basis(application.venue, "25.3", "28.3", "16.2")
    return basis(application.venue, "32.1", "35.1", "28.1")


def grant(
    application: Application, is_equity_waived: bool, reasons: str, effective_at: datetime | None
) -> Wording:
    party, request = _party(application), f"Na wniosek nr {application.number}"
    legal_basis = grant_basis(application)
    with translation.override("pl"):
        scope = "; ".join(f"{show(market)} – {show(side)}" for market, side in application.scope)
    if application.is_for_membership:
        provisions = [
            f"{request} podmiot {party} otrzymuje status członka.",
            "Podjęcie uchwały oznacza zawarcie umowy o członkostwo.",
        ]
    elif application.kind == Kind.ADMISSION:
        provisions = [f"{request} członek {party} zostaje dopuszczony w zakresie: {scope}."]
    else:
        provisions = [f"{request} dotychczasowy zakres działalności członka {party} "]
        provisions[0] += f"zastępuje się następującym: {scope}."
    provisions += [
        consent_to_use(market, code, lender) + " od dnia dopuszczenia."
        for market, code, lender in application.delivery_codes
        if lender
    ]
    if is_equity_waived:
        provisions.append("Wnioskodawcę zwalnia się z wymogu minimalnego kapitału własnego.")
        legal_basis += ", §15.3"
    text = _wording(application, _MATTERS[Kind(application.kind)], legal_basis, provisions, reasons)
    text["effective_at"] = effective_at
    text["terms"] = {"is_equity_waived": is_equity_waived}
    return text


def lent_code(market: str, code: str, lender: str) -> str:
    """Completes the words "korzystanie z"."""
    if market == Market.RTPE:
        return f"jednostki USE {code} udostępnionej przez podmiot {lender}"
    return f"kodu ZUP {code} udostępnionego przez podmiot {lender}"


def consent_to_use(market: str, code: str, lender: str) -> str:
    return f"Wyraża się zgodę na korzystanie z {lent_code(market, code, lender)}"


def refusal(application: Application, reasons: str) -> Wording:
    venue, began = application.venue, application.filed_at
    if application.is_for_membership:
        legal_basis, appeal = basis(venue, "28", "31", "19"), MEMBERSHIP_APPEAL_DAYS
    else:
        legal_basis, appeal = basis(venue, "36", "40", "32"), ADMISSION_APPEAL_DAYS
    months, matter = bar_months(application), _MATTERS[Kind(application.kind)]
    if months.applies_to(venue):
        again = f"gdy od ostatniej decyzji w tej sprawie miną {months.at(venue, began)} mies."
    else:
        again = "gdy ustanie przyczyna odmowy."
    provisions = [
        f"Po rozpatrzeniu wniosku nr {application.number} odmawia się {matter}. "
        f"Wnioskodawca: {_party(application)}.",
        f"Nowy wniosek można złożyć, {again}",
    ]
    text = _wording(application, f"odmowy {matter}", legal_basis, provisions, reasons)
    text["appeal_days"], text["appeal_basis"] = appeal.at(venue, began), appeal.basis(venue)
    return text


def _party(application: Application) -> str:
    company = application.company
    number = "NIP" if company.country == "PL" else "nr VAT"
    return f"{company.name} ({company.address}; {number} {company.vat_number})"


def _wording(
    application: Application, matter: str, legal_basis: str, provisions: list[str], reasons: str
) -> Wording:
    return Wording(
        title=f"{matter}: {application.company.name}",
        legal_basis=legal_basis,
        provisions=provisions,
        reasons=reasons,
        about=application,
        company=application.company,
        venue=application.venue,
        adopt_by=application.decide_by,
    )
