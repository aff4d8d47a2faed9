"""The members, each admitted the ordinary way: sign-up, Załącznik 1, then Załącznik 2."""

from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile

from core.calendar import today
from core.models import User
from core.services import logins
from core.venues import Venue
from membership.dossier import questions
from membership.dossier.checklist import checklist
from membership.models import Application, Category, Clearing, Licence, Paper
from membership.services import companies, decisions, drafts, filing, review, sign_up
from tge_site.demo.cast import CAST, Firm
from tge_site.demo.stage import SYSTEM, Demo, scene

HANDED_OUT = "abcd"
# The smallest PDF that viewers open: one page that says what it stands for.
_SCAN = (
    b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
    b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
    b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 420 200]/Contents 4 0 R/Resources"
    b"<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
    b"4 0 obj<</Length 56>>stream\nBT /F 18 Tf 60 100 Td (Skan demonstracyjny - demo) Tj ET\n"
    b"endstream endobj\ntrailer<</Root 1 0 R/Size 5>>\n%%EOF\n"
)


@scene(days_ago=97)
def grant_memberships(demo: Demo) -> None:
    for key, firm in CAST.items():
        name = f"supervisor_{key}"
        user = register(demo, key, firm, username=name)
        demo.users[name] = user
        if key in HANDED_OUT:
            demo.hand_out(name, user)
        for venue in _venues(firm):
            grant(demo, file(fill_in(firm, user, venue), user))


@scene(days_ago=95)
def admit_members(demo: Demo) -> None:
    for key, firm in CAST.items():
        user = demo.users[f"supervisor_{key}"]
        for venue in _venues(firm):
            grant(demo, file(fill_in(firm, user, venue), user))
        demo.companies[key].refresh_from_db()


def register(demo: Demo, key: str, firm: Firm, *, username: str = "") -> User:
    user = sign_up.register(
        company_name=firm.name,
        full_name=firm.supervisor,
        email=firm.email("nadzor"),
        username=username,
        actor=SYSTEM,
    )
    logins.set_password(user, password=None, by_email_link=True, actor=SYSTEM)
    assert user.company is not None
    company = demo.companies[key] = user.company = companies.edit(
        user.company, actor=user, **firm.data()
    )
    companies.add_owner(company, full_name=firm.director, citizenship=firm.country, actor=user)
    return user


def fill_in(firm: Firm, user: User, venue: Venue, **answers: Any) -> Application:
    """The company's next form for the venue, with every question answered."""
    application = drafts.start(venue=venue, actor=user)
    usual = _profile(firm) if application.is_for_membership else _conditions(firm, venue)
    asked = questions.fields_of(application, any_market=True)
    answers = {name: value for name, value in usual.items() if name in asked} | answers
    for name, value in answers.items():
        setattr(application, name, value)
    declared = [each.value for each in questions.declarations(application)]
    application = drafts.update(application, actor=user, declarations=declared, **answers)
    for to, rows in _people(firm, application).items():
        if not getattr(application, to).exists():
            for row in rows:
                drafts.add_person(application, to=to, actor=user, **row)
    return application


def sign(application: Application, user: User) -> Application:
    attached = set(application.attachments.values_list("paper", flat=True))
    drafts.issue_form(application, actor=user)
    for paper in [*questions.required_papers(application), Paper.SIGNED_FORM]:
        if paper not in attached:
            drafts.attach(application, paper=paper, file=scan(), actor=user)
    return application


def file(application: Application, user: User) -> Application:
    return filing.file(sign(application, user), actor=user)


def verify(demo: Demo, application: Application) -> Application:
    return review.verify(application, items=checklist(application), actor=demo.users["officer"])


def grant(demo: Demo, application: Application) -> None:
    demo.adopt(decisions.propose_grant(verify(demo, application), actor=demo.users["officer"]))


def scan() -> SimpleUploadedFile:
    return SimpleUploadedFile("skan.pdf", _SCAN)


def _venues(firm: Firm) -> list[Venue]:
    return list(dict.fromkeys(market.venue for market in firm.markets))


def _profile(firm: Firm) -> dict[str, Any]:
    return {
        "category": firm.category,
        "is_legal_person": True,
        "equity": 5_000_000 * firm.number,
        "is_in_group": False,
        "prepares_f01": False,
        "statements_url": f"https://{firm.slug}.example/sprawozdania",
    }


def _conditions(firm: Firm, venue: Venue) -> dict[str, Any]:
    markets = [market.value for market in firm.markets if market.venue == venue]
    is_brokerage = firm.category != Category.OTHER
    return {
        "own_account_markets": markets,
        "client_account_markets": markets if firm.client_broker else [],
        "first_session_on": today(),
        "clearing": Clearing.DIRECT,
        "brokerage_licence": Licence.HELD if is_brokerage else Licence.NOT_REQUIRED,
        "is_legal_person": True,
        "union_registry_account": f"EU-100-{firm.number:07}-0-00",
        "spot_access_markets": markets,
        "power_licence": Licence.NOT_REQUIRED if is_brokerage else Licence.HELD,
        "use_unit": f"USE-DEMO-{firm.number}",
        "gas_licence": Licence.NOT_REQUIRED,
        "zup_code": f"ZUP-DEMO-{firm.number}",
        "origin_register_account": f"RSP-DEMO-{firm.number}",
    }


def _people(firm: Firm, application: Application) -> dict[str, list[dict[str, Any]]]:
    if application.kind == Application.Kind.SCOPE:
        return {}
    if not application.is_for_membership:
        return {"brokers": firm.brokers()}
    director = {"full_name": firm.director, "position": "Prezes zarządu"}
    contact = director | {"phone": firm.phone, "email": firm.email("zarzad")}
    return {"signatories": [director], "contacts": [contact]}
