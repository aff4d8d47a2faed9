"""The decision's published text. It is Polish, and names no member."""

from django.utils import translation

from cancellations.grounds import OBVIOUS_ERROR_BASIS, WITHOUT_REQUEST, Basis, Ground
from cancellations.models import Case
from cancellations.selectors.anonymity import masked
from cancellations.selectors.assessment import Assessment, Condition, Verdict
from core.services.resolutions import Wording
from core.templatetags.values import polish_date
from core.text import show
from core.venues import Market
from trading.models import SinglePrice

MOST_NUMBERS_IN_A_PROVISION = 20


def grant(case: Case, found: Assessment) -> Wording:
    with translation.override("pl"):
        provisions = [
            f"Anuluje się transakcje {_trades(case, found)}. Uważa się je za niezawarte.",
            "Anulowanie w systemie informatycznym giełdy następuje z chwilą podjęcia uchwały.",
            *_void_prices(found),
            *_orders(case),
        ]
        if case.is_request:
            reasons = f"Zostały spełnione warunki anulowania: {_conditions(found.conditions)}."
            basis = OBVIOUS_ERROR_BASIS if case.is_obvious else Basis.GRANT.on(case.venue)
        else:
            own_words = masked(case, case.reasons or case.explanation)
            reasons = f"Przyczyna: {Ground(case.ground).label}.\n{own_words}"
            basis = WITHOUT_REQUEST[case.ground][Market(case.market)]
        return _wording(case, "anulowania transakcji", basis, provisions, reasons)


def refusal(case: Case, found: Assessment) -> Wording:
    with translation.override("pl"):
        if case.is_request:
            basis = Basis.DISCRETION.on(case.venue)
            reasons = "Zarząd korzysta z prawa do odmowy, które ma niezależnie od zgody stron."
        else:
            basis = WITHOUT_REQUEST[case.ground][Market(case.market)]
            reasons = masked(case, case.reasons)
        if found.verdict == Verdict.MUST_REFUSE:
            basis = found.obstacles[0].basis or basis
            reasons = f"Nie zostały spełnione warunki anulowania: {_conditions(found.obstacles)}."
        # Before the announcement, the market knows of no trade that is in question.
        which = _trades(case, found) if case.accepted_at else f"({_target(case)})"
        provisions = [f"Odmawia się anulowania transakcji {which}. Transakcje pozostają w mocy."]
        return _wording(case, "odmowy anulowania transakcji", basis, provisions, reasons)


def _wording(case: Case, subject: str, basis: str, provisions: list[str], reasons: str) -> Wording:
    return {
        "title": f"{subject} ({_target(case)}, sprawa {case.number})",
        "legal_basis": basis,
        "provisions": provisions,
        "reasons": reasons,
        "about": case,
        "venue": case.venue,
        "is_public": True,
    }


def _target(case: Case) -> str:
    return f"instrument {case.instrument}" if case.instrument else f"rynek {case.market.upper()}"


def _trades(case: Case, found: Assessment) -> str:
    session = f"z sesji z dnia {polish_date(case.day)}"
    if case.period_start:
        session += f", zawarte od {show(case.period_start)[11:]} do {show(case.period_end)[11:]}"
    if not 0 < len(found.trades) <= MOST_NUMBERS_IN_A_PROVISION:
        return f"{session} ({_target(case)}), wymienione w wykazie"
    return f"nr {show([trade.number for trade in found.trades])} {session} ({_target(case)})"


def _void_prices(found: Assessment) -> list[str]:
    """SZO §47.2. A price is void only if none of its trades is left."""
    ids = [trade.pk for trade in found.trades if trade.single_price_id]
    return [
        f"Unieważnia się kurs jednolity {show(single.price)} PLN, określony {show(single.at)}."
        for single in SinglePrice.objects.filter(trades__in=ids).distinct().order_by("id")
        if not single.trades.filter(state="concluded").exclude(pk__in=ids).exists()
    ]


def _orders(case: Case) -> list[str]:
    resting = (
        f"Niezrealizowane zlecenia ({_target(case)}) zostają usunięte."
        if case.removes_orders
        else "Niezrealizowane zlecenia i części zleceń zachowują ważność."
    )
    provisions = [f"Wolumen anulowanych transakcji nie wraca do arkusza zleceń. {resting}"]
    if case.stops_trading:
        provisions.append("Do końca sesji zlecenia można jedynie anulować.")
    elif not case.is_request:
        provisions.append("Zlecenia można składać, zmieniać i anulować na zwykłych zasadach.")
    return provisions


def _conditions(conditions: list[Condition]) -> str:
    def described(condition: Condition) -> str:
        label = str(condition.label)
        basis = f" ({condition.basis})" if condition.basis else ""
        return label[0].lower() + label[1:] + basis

    return "; ".join(map(described, conditions))
