"""Applications at each stage, a sanctions hit to decide, and changes of data."""

from dataclasses import replace

from core.models import User
from core.services import resolutions
from core.venues import Market, Venue
from membership.models import Category
from membership.services import companies, decisions, drafts, filing, review, sanctions_import
from tge_site.demo.cast import CAST, Firm
from tge_site.demo.members import file, fill_in, register, scan, verify
from tge_site.demo.stage import Demo, scene

NEWCOMER = Firm(
    11, "Nowa Energia Szkic sp. z o.o.", "szkic", "Natalia Początkująca", "Norbert Niby"
)
SMALL = Firm(
    12, "Biogazownia Theta Pozór sp. z o.o.", "theta", "Tomasz Wirtualny", "Teresa Udawana"
)
BUSY = Firm(13, "Jota Gaz Imitacja S.A.", "jota", "Joanna Zastępcza", "Jan Domyślny")
SUSPECT = Firm(
    14, "Kappa Paliwa Miraż sp. z o.o.", "kappa", "Karol Rzekomy", "Siergiej Wymyszlenko"
)
_MADE_UP_LIST = """\
Nazwa podmiotu;Dane identyfikacyjne podmiotu;Data umieszczenia na liście;Data wykreślenia z listy
VYMYSHLENKO Sergey Ivanovich;wpis fikcyjny, na potrzeby demonstracji;2024-01-02;
Fantom Przykładowy LLC;wpis fikcyjny, na potrzeby demonstracji;2024-01-02;2025-01-02
"""


def _representative(demo: Demo, firm: Firm) -> User:
    if firm.slug not in demo.users:
        demo.users[firm.slug] = register(demo, firm.slug, firm)
    return demo.users[firm.slug]


@scene(days_ago=40)
def record_a_move(demo: Demo) -> None:
    change = companies.report_change(
        demo.companies["c"], street="ul. Nowa Przykładowa 30", actor=demo.users["supervisor_c"]
    )
    companies.record_change(change, actor=demo.users["officer"])
    demo.companies["c"].refresh_from_db()


@scene(days_ago=21)
def refuse_one_and_see_one_withdrawn(demo: Demo) -> None:
    user, officer = _representative(demo, SMALL), demo.users["officer"]
    application = file(fill_in(SMALL, user, Venue.RIF_FUTURES), user)
    reasons = "Z załączonego zaświadczenia wynika, że wnioskodawca zalega z podatkami."
    refusal = demo.adopt(decisions.propose_refusal(application, reasons=reasons, actor=officer))
    resolutions.record_delivery(refusal, actor=officer)

    user = _representative(demo, BUSY)
    filing.withdraw(file(fill_in(BUSY, user, Venue.RIF_FUTURES), user), actor=user)


@scene(days_ago=9)
def bring_applications_to_the_board(demo: Demo) -> None:
    user, officer = _representative(demo, SMALL), demo.users["officer"]
    grounds = "Spółka sprzedaje wyłącznie własną produkcję."
    small = fill_in(SMALL, user, Venue.OTF, equity=250_000, equity_waiver_grounds=grounds)
    decisions.propose_grant(
        verify(demo, file(small, user)),
        waive_equity=True,
        reasons=f"{grounds} Izba rozliczeniowa nie zgłosiła zastrzeżeń.",
        actor=officer,
    )
    user = _representative(demo, BUSY)
    verify(demo, file(fill_in(BUSY, user, Venue.RIF_ALLOWANCES), user))
    returned = file(fill_in(BUSY, user, Venue.OTF), user)
    review.send_back(returned, reason="Odpis z rejestru jest nieczytelny.", actor=officer)


@scene(days_ago=2)
def leave_work_for_the_officer(demo: Demo) -> None:
    sanctions_import.load(_MADE_UP_LIST.encode(), actor=demo.users["officer"])
    user = _representative(demo, SUSPECT)
    file(fill_in(SUSPECT, user, Venue.OTF), user)

    user = demo.users["supervisor_foreign"]
    wider = replace(CAST["foreign"], markets=(Market.RTPE, Market.RTPG, Market.RTPM))
    file(fill_in(wider, user, Venue.OTF), user)
    companies.report_change(
        demo.companies["foreign"], name="Musterstrom Energie GmbH", file=scan(), actor=user
    )


@scene(days_ago=1)
def leave_a_draft_for_the_newcomer(demo: Demo) -> None:
    user = register(demo, "applicant", NEWCOMER, username="applicant")
    demo.hand_out("applicant", user)
    draft = drafts.start(venue=Venue.RIF_FUTURES, actor=user)
    drafts.update(draft, category=Category.OTHER, is_in_group=False, actor=user)
