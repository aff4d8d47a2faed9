"""Calls, suspensions, fines, appeals and disputes. Members a to d keep their right to trade."""

from datetime import timedelta
from decimal import Decimal
from typing import TypeVar

from django.utils import timezone

from core.calendar import today
from core.models import Appeal
from core.services import appeals, resolutions
from core.venues import Market, Venue
from membership.models import Dispute, Ground, Inspection, Judge, Measure, Membership, Revocation
from membership.models.standing import BoardCase
from membership.services import (
    court,
    inspections,
    measures,
    remedy_calls,
    resignations,
    revocations,
    suspensions,
)
from membership.tasks.standing import follow_suspensions
from tge_site.demo.members import scan
from tge_site.demo.stage import Demo, scene

Case = TypeVar("Case", bound=BoardCase)
_JUDGES = {
    "Justyna Bezstronna": Judge.Office.PRESIDENT,
    "Witold Polubowny": Judge.Office.VICE_PRESIDENT,
    "Sabina Rozjemcza": Judge.Office.JUDGE,
    "Teodor Ugodowy": Judge.Office.JUDGE,
    "Halina Wyimaginowana": Judge.Office.JUDGE,
    "Konrad Rzekomy": Judge.Office.JUDGE,
}


@scene(days_ago=90)
def elect_the_court(demo: Demo) -> None:
    for name, office in _JUDGES.items():
        court.elect(full_name=name, office=office, actor=demo.users["council"])


@scene(days_ago=52)
def inspect_and_fine(demo: Demo) -> None:
    officer, membership = demo.users["officer"], _membership(demo, "g")
    inspections.close(
        _inspect(demo, membership),
        findings="Dwóch maklerów korzystało z jednego loginu.",
        has_irregularities=True,
        scan=scan(),
        actor=officer,
    )
    reasons = "Kontrola wykazała, że dwóch maklerów spółki korzystało z jednego loginu."
    fine = measures.propose_fine(membership, amount=Decimal(15_000), reasons=reasons, actor=officer)
    _appeal(demo, "g", _adopt(demo, fine), "Hasło zmieniono jeszcze w dniu kontroli.")
    reasons = "Spółka z miesięcznym opóźnieniem zgłosiła zmianę adresu."
    _adopt(demo, measures.propose_warning(_membership(demo, "e"), reasons=reasons, actor=officer))


@scene(days_ago=45)
def uphold_the_fine(demo: Demo) -> None:
    fine = Measure.objects.filter(company=demo.companies["g"]).earliest("id")
    appeals.decide(
        Appeal.objects.get(resolution=fine.resolution),
        overturn=False,
        reasons="Zmiana hasła nie usuwa naruszenia, które trwało kilka tygodni.",
        actor=demo.users["council"],
    )


@scene(days_ago=40)
def bar_orders_and_revoke_an_admission(demo: Demo) -> None:
    suspensions.request(
        _membership(demo, "e"),
        until=timezone.now() + timedelta(hours=3),
        reason="Nie uzupełniono depozytu zabezpieczającego.",
        actor=demo.users["clearing"],
    )
    revocation = revocations.propose(
        _membership(demo, "foreign"),
        ground=Revocation.Ground.REQUIREMENTS,
        reasons="Wygasła umowa przesyłowa spółki, a wraz z nią jej kod ZUP.",
        ends_membership=False,
        markets=[Market.RTPG],
        actor=demo.users["officer"],
    )
    _adopt(demo, revocation)


@scene(days_ago=39)
def bring_a_claim(demo: Demo) -> None:
    follow_suspensions()
    dispute = court.register(
        venue=Venue.OTF,
        claimant=demo.companies["foreign"],
        respondent=demo.companies["f"],
        subject="Zwrot kosztów bilansowania po spóźnionym zgłoszeniu grafiku.",
        amount=Decimal("48200.00"),
        actor=demo.users["officer"],
    )
    for seat, judge in zip(court.SEATS, Judge.objects.in_office(), strict=False):
        court.name_judge(dispute, seat=seat, judge=judge, actor=demo.users["officer"])


@scene(days_ago=8)
def give_the_award_and_call_a_debtor(demo: Demo) -> None:
    officer = demo.users["officer"]
    court.record_award(
        Dispute.objects.get(),
        outcome="Zasądzono 24 100,00 zł, a w pozostałej części powództwo oddalono.",
        awarded_on=today(),
        scan=scan(),
        actor=officer,
    )
    call = remedy_calls.propose(
        _membership(demo, "f"),
        ground=Ground.ARREARS,
        reasons="Mimo przypomnienia spółka nie zapłaciła opłat giełdowych w terminie.",
        demand="Zapłacić wszystkie zaległe faktury.",
        actor=officer,
    )
    _adopt(demo, call)


@scene(days_ago=4)
def fine_a_member_that_then_resigns(demo: Demo) -> None:
    membership = _membership(demo, "e")
    fine = measures.propose_fine(
        membership,
        amount=Decimal(40_000),
        reasons="Mimo ostrzeżenia spółka ponownie nie zgłosiła zmiany swoich danych.",
        actor=demo.users["officer"],
    )
    _appeal(demo, "e", _adopt(demo, fine), "Kara jest niewspółmierna do wagi uchybienia.")
    resignations.file(membership, actor=demo.users["supervisor_e"])


@scene(minutes_ago=180)
def leave_work_waiting(demo: Demo) -> None:
    suspension = suspensions.suspend_at_once(
        _membership(demo, "g"),
        ground=Ground.THREAT,
        reasons="Spółka zgłosiła, że osoba nieuprawniona poznała hasła jej maklerów.",
        last_day=today() + timedelta(days=30),
        remedy_on=today() + timedelta(days=14),
        actor=demo.users["board"],
    )
    _appeal(demo, "g", suspension, "Wszystkie hasła już zmieniono, a tokeny unieważniono.")
    _inspect(demo, _membership(demo, "b"))
    court.register(
        venue=Venue.OTF,
        claimant=demo.companies["c"],
        respondent=demo.companies["f"],
        subject="Odsetki za opóźnienie w rozliczeniu dostawy energii.",
        amount=Decimal("7350.00"),
        actor=demo.users["officer"],
    )


def _membership(demo: Demo, key: str) -> Membership:
    return demo.companies[key].memberships.latest("id")


def _adopt(demo: Demo, case: Case) -> Case:
    draft = resolutions.draft_about(case)
    assert draft is not None
    resolutions.record_delivery(demo.adopt(draft), actor=demo.users["officer"])
    case.refresh_from_db()
    return case


def _appeal(demo: Demo, key: str, case: BoardCase, grounds: str) -> None:
    assert case.resolution is not None
    appeals.file(case.resolution, grounds=grounds, actor=demo.users[f"supervisor_{key}"])


def _inspect(demo: Demo, membership: Membership) -> Inspection:
    return inspections.order(
        membership,
        subject="Zasady dostępu do systemów giełdy.",
        place=Inspection.Place.SEAT,
        inspectors=demo.users["officer"].full_name,
        starts_on=today(),
        actor=demo.users["officer"],
    )
