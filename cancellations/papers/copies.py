"""The decision's copies. Each is given only the facts that its reader may know."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from django.conf import settings
from django.utils import translation

from cancellations import consent
from cancellations.models import Case, Filing, Party
from cancellations.rules import fees_for
from cancellations.selectors import scope
from cancellations.selectors.anonymity import masked
from cancellations.selectors.assessment import Assessment, assess
from core.models import AuditEntry, Company, Resolution
from core.resolution_kinds import Copy
from core.services import documents
from core.tables import write_csv
from core.text import show
from trading.models import Trade

MOST_TRADES_PRINTED = 100
_FILED = {
    Filing.Kind.REQUEST: "Wpłynął wniosek o anulowanie (Załącznik 3)",
    Filing.Kind.CORRECTION: "Wpłynął poprawiony wniosek (Załącznik 3)",
    Filing.Kind.ANSWER: "Wpłynęło oświadczenie strony (Załącznik 4)",
}
_STEPS = {
    "case.propose": "Giełda wszczęła sprawę z urzędu",
    "case.send_back": "Wniosek zwrócono do poprawienia",
    "case.accept": "Wniosek uznano za poprawny, ogłoszono go i powiadomiono strony",
    "case.suspend": "Zawieszono obrót",
    "case.resume": "Zakończono zawieszenie obrotu",
    "case.extend": "Zarząd wydłużył termin odpowiedzi",
}


@dataclass(frozen=True)
class Event:
    """`what` names nobody. `who` and `note` are for the complete copy."""

    at: datetime
    what: str
    who: str = ""
    note: str = ""


def of_decision(resolution: Resolution) -> list[Copy]:
    case = Case.objects.get(resolution=resolution)
    found = assess(case)
    with translation.override("pl"):
        events = sorted(_events(case, found, resolution), key=lambda event: event.at)
        common = _common(case, found, events)
        copies = [Copy(facts=common | _complete(case, found, events))]
        if case.company:
            own = _applicant(case, found) | {"own_reasons": masked(case, case.reasons)}
            copies.append(_for_member(case.company, found, common | own))
        for party in found.parties:
            answers = [_answer(party, found)] if party.answer_by else []
            copies.append(_for_member(party.company, found, common | {"answers": answers}))
        return [*copies, Copy(is_public=True, facts=common | {"copy": "Egzemplarz publiczny"})]


def _common(case: Case, found: Assessment, events: list[Event]) -> dict[str, Any]:
    trades = found.trades if case.accepted_at else []
    return {
        "case": case.number,
        "timeline": [{"at": event.at, "what": event.what} for event in events],
        "trades": [_row(trade) for trade in trades[:MOST_TRADES_PRINTED]],
        "trade_count": len(trades),
        "total_volume": sum(trade.volume for trade in trades),
        "total_value": scope.value_of(trades),
        "full_list": _full_list(case, trades),
        "count": [
            {"label": str(each.label), "is_met": each.share.is_met} | asdict(each.share)
            for each in found.conditions
            if each.share and case.accepted_at
        ],
    }


def _complete(case: Case, found: Assessment, events: list[Event]) -> dict[str, Any]:
    calls = [
        Event(call.at, f"Telefon: {call.get_subject_display()}", str(call.company), call.note)
        for call in case.calls.select_related("company")
    ]
    return {
        "copy": "Egzemplarz pełny, poufny: dla giełdy i audytora",
        "is_complete": True,
        "timeline": [asdict(event) for event in sorted(events + calls, key=lambda each: each.at)],
        "trades": [
            _row(trade) | {"buyer": trade.buyer.name, "seller": trade.seller.name}
            for trade in found.trades[:MOST_TRADES_PRINTED]
        ],
        "trade_count": len(found.trades),
        "total_volume": sum(trade.volume for trade in found.trades),
        "total_value": scope.value_of(found.trades),
        "answers": [_answer(party, found) for party in found.parties if party.answer_by],
        "own_reasons": case.reasons,
        **(_applicant(case, found) if case.company else {}),
    }


def _applicant(case: Case, found: Assessment) -> dict[str, Any]:
    assert case.order
    assert case.entry
    fees = fees_for(case.venue, scope.value_of(found.trades), at=case.filed_at)
    request = {
        "applicant": str(case.company),
        "order": case.order_id,
        "side": case.order.get_side_display(),
        "price": case.entry.price,
        "volume": case.entry.open_volume,
        "mistakes": show(case.mistakes),
        "explanation": case.explanation,
        "named": show([trade.number for trade in scope.named_in(case)]),
        "request_fee": fees.request,
        "granted_fee": None if case.state == Case.State.REFUSED else fees.granted,
    }
    return {"request": request}


def _for_member(company: Company, found: Assessment, facts: dict[str, Any]) -> Copy:
    sides = {trade.number: show(trade.sides_of(company.pk)) for trade in found.trades}
    rows = [row | {"own_side": sides[row["number"]]} for row in facts["trades"]]
    return Copy(company, facts=facts | {"copy": f"Egzemplarz dla: {company}", "trades": rows})


def _row(trade: Trade) -> dict[str, Any]:
    return {
        "number": trade.number,
        "instrument": trade.instrument.code,
        "at": trade.concluded_at,
        "price": trade.price,
        "volume": trade.volume,
        "value": trade.value,
    }


def _answer(party: Party, found: Assessment) -> dict[str, Any]:
    return {
        "member": party.company.name,
        "volume": consent.volumes_by_member(found.trades)[party.company_id],
        "consent": party.consent,
        "at": party.answered_at,
        "reason": party.reason,
    }


def _events(case: Case, found: Assessment, resolution: Resolution) -> Iterator[Event]:
    if case.entry and case.accepted_at:
        first = scope.named_in(case)[0]
        yield Event(first.concluded_at, "Zawarto pierwszą transakcję wskazaną we wniosku")
    steps = AuditEntry.objects.about(case).filter(action__in=_STEPS).order_by("id")
    filed = case.filings.select_related("company", "signed_by")
    for filing in filed.exclude(kind=Filing.Kind.ANSWER):
        yield _filed(filing)
    for entry in steps:
        yield Event(entry.at, _STEPS[entry.action], entry.who, entry.details.get("reason", ""))
    for filing in filed.filter(kind=Filing.Kind.ANSWER):
        yield _filed(filing)
    silent = [party for party in found.parties if party.consent is None and not party.may_answer]
    if case.answer_by and silent:
        yield Event(silent[0].answer_by or case.answer_by, "Upłynął termin odpowiedzi")
    assert resolution.adopted_at
    yield Event(resolution.adopted_at, "Zarząd podjął uchwałę", str(resolution.adopted_by))


def _filed(filing: Filing) -> Event:
    who = f"{filing.company}, {filing.signed_by} ({filing.get_channel_display()})"
    return Event(filing.received_at, _FILED[Filing.Kind(filing.kind)], who)


def _full_list(case: Case, trades: list[Trade]) -> dict[str, str] | None:
    """A long list goes into a public file, which the decision identifies by its digest."""
    if len(trades) <= MOST_TRADES_PRINTED:
        return None
    headings = ["Numer", "Instrument", "Czas", "Kurs", "Wolumen", "Wartość"]
    title = f"Wykaz transakcji w sprawie {case.number}"
    file = documents.store(
        write_csv(headings, [list(_row(trade).values()) for trade in trades]),
        kind="cancellation.trades",
        title=title,
        filename=f"{title}.csv",
        media_type="text/csv",
        about=case,
        roles=(),
        is_public=True,
    )
    return {"url": settings.SITE_URL + file.get_absolute_url(), "sha256": file.sha256}
