"""What an application still lacks, or where it fails the venue's conditions."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.models import Company
from core.text import phrase
from core.venues import Market, Venue
from membership.dossier import questions, sheet
from membership.dossier.questions import Part
from membership.models import Application, Category, Clearing, Declaration, Licence, Paper
from membership.rules.applications import MINIMUM_EQUITY, basis
from membership.selectors.applications import last_refusal
from membership.signals import reviewing_people

_REQUIRED_OF_A_COMPANY = ("name", "street", "city", "country", "phone", "email", "vat_number")
_BROKERAGES = (Category.INVESTMENT_FIRM, Category.FOREIGN_INVESTMENT_FIRM)
_MARKET_CONDITIONS = {
    Market.EUA: {"union_registry_account": "RIF 2021 §34.1d"},
    Market.RTPE: {"power_licence": "OTF §25a", "use_unit": "OTF §25c"},
    Market.RTPG: {"gas_licence": "OTF §26a", "zup_code": "OTF §26c"},
    Market.RTPM: {"origin_register_account": "OTF §27b"},
}
_SPOT_ACCESS = {Market.RTPE: "OTF §25b", Market.RTPG: "OTF §26b", Market.RTPM: "OTF §27a"}


@dataclass(frozen=True)
class Gap:
    """`code` is the name of a field, a declaration, an attachment or a condition."""

    part: Part
    code: str
    message: StrOrPromise
    rule: str = ""

    def __str__(self) -> str:
        return f"{self.message} [{self.rule}]" if self.rule else str(self.message)


def gaps(application: Application) -> list[Gap]:
    """Everything that stands in the way of filing."""
    return [*form_gaps(application), *_papers(application)]


def form_gaps(application: Application) -> list[Gap]:
    """What must be right before the form is worth signing."""
    if application.is_for_membership:
        own = [*_company(application.company), *_profile(application), *_people(application)]
    else:
        own = [*_admission(application), *broker_gaps(application)]
    return [*own, *_declarations(application)]


def broker_gaps(application: Application) -> Iterator[Gap]:
    if application.kind == Application.Kind.ADMISSION and not application.brokers.exists():
        rule = basis(application.venue, "34.1c", "37.1c", "23.1d")
        yield Gap(Part.BROKERS, "brokers", _("List at least one supervising broker."), rule)
    else:
        yield from objections(application)


def objections(application: Application) -> Iterator[Gap]:
    """What the broker register holds against the people on the lists."""
    part = Part.CONTACTS if application.is_for_membership else Part.BROKERS
    for _receiver, messages in reviewing_people.send(Application, application=application):
        yield from (Gap(part, "people", message) for message in messages or ())


def lacks_equity(application: Application) -> bool:
    return (
        application.is_for_membership
        and application.venue == Venue.OTF
        and application.category == Category.OTHER
        and application.equity is not None
        and application.equity < MINIMUM_EQUITY.at(Venue.OTF, application.filed_at)
    )


def _blank(part: Part, record: models.Model, names: Iterable[str], rule: str = "") -> Iterator[Gap]:
    for name in names:
        if getattr(record, name) in (None, ""):
            message = phrase(_("Fill in: %(field)s."), field=sheet.label(type(record), name))
            yield Gap(part, name, message, rule)


def _company(company: Company) -> Iterator[Gap]:
    polish = ("postal_code", "regon") if company.country == "PL" else ()
    yield from _blank(Part.COMPANY, company, (*_REQUIRED_OF_A_COMPANY, *polish))


def _profile(application: Application) -> Iterator[Gap]:
    part = Part.PROFILE
    yield from _blank(part, application, ["category", "is_in_group", "prepares_f01"])
    if application.is_in_group:
        yield from _blank(part, application, ["parent_name", "parent_address", "parent_liability"])
    is_polish = application.company.country == "PL"
    if application.category in _BROKERAGES and is_polish != (
        application.category == Category.INVESTMENT_FIRM
    ):
        misfit = _("The category does not fit the country of the company's seat.")
        yield Gap(part, "category", misfit, basis(application.venue, "24.1", "27.1", "15.1"))
    if application.venue == Venue.OTF and application.category == Category.OTHER:
        yield from _legal_person(part, application, "OTF §15.1d")
        yield from _blank(part, application, ["equity"], "OTF §15.1d")
    if lacks_equity(application) and not application.equity_waiver_grounds:
        message = phrase(
            _("Equity is below %(amount)s PLN: give grounds for waiving the requirement."),
            amount=MINIMUM_EQUITY.at(Venue.OTF, application.filed_at),
        )
        yield Gap(part, "equity_waiver_grounds", message, "OTF §15.3")


def _legal_person(part: Part, application: Application, rule: str) -> Iterator[Gap]:
    yield from _blank(part, application, ["is_legal_person"], rule)
    if application.is_legal_person is False:
        message = _("An applicant of this category must be a legal person.")
        yield Gap(part, "is_legal_person", message, rule)


def _people(application: Application) -> Iterator[Gap]:
    if not sheet.current_owners(application.company_id).exists():
        yield Gap(Part.OWNERS, "owners", _("Name at least one beneficial owner."))
    if not application.signatories.exists():
        yield Gap(Part.SIGNATORIES, "signatories", _("List at least one signatory."))
    if not application.contacts.exists():
        rule = basis(application.venue, "30.1", "33.1", "21.1")
        yield Gap(Part.CONTACTS, "contacts", _("List at least one contact person."), rule)
    yield from objections(application)


def _admission(application: Application) -> Iterator[Gap]:
    venue, part = application.venue, Part.CONDITIONS
    membership = questions.membership_behind(application)
    category = membership and membership.category
    if not application.scope:
        yield Gap(Part.SCOPE, "scope", _("Choose at least one market and account."))
    if application.client_account_markets and category == Category.OTHER and venue != Venue.OTF:
        message = _("A member that is no investment firm trades on its own account only.")
        yield Gap(Part.SCOPE, "client_account_markets", message, basis(venue, "24.1c", "27.1c", ""))
    if membership and application.kind == Application.Kind.SCOPE:
        held = membership.admissions.filter(effective_until=None).values_list("market", "account")
        if set(held) == set(application.scope):
            yield Gap(Part.SCOPE, "same_scope", _("This is the scope that you already have."))
    yield from _blank(Part.SCOPE, application, ["first_session_on"])

    indirect = ["clearing_participant"] if application.clearing == Clearing.INDIRECT else []
    rule = basis(venue, "31.1", "34.1", "23.1a")
    yield from _blank(part, application, ["clearing", *indirect], rule)
    rule = "OTF §23.1e" if venue == Venue.OTF else "SZO, Załącznik 2"
    yield from _blank(part, application, ["brokerage_licence"], rule)
    if category in _BROKERAGES and application.brokerage_licence == Licence.NOT_REQUIRED:
        yield Gap(part, "brokerage_licence", _("An investment firm must hold the licence."), rule)
    if Market.EUA in application.markets and category == Category.OTHER:
        yield from _legal_person(part, application, "RIF 2021 §34.1e")
    for market in application.markets:
        yield from _market(application, market)


def _market(application: Application, market: Market) -> Iterator[Gap]:
    part = Part.CONDITIONS
    for name, rule in _MARKET_CONDITIONS.get(market, {}).items():
        yield from _blank(part, application, [name], rule)
    if market in _SPOT_ACCESS and market not in application.spot_access_markets:
        message = phrase(_("%(market)s requires access to its spot market."), market=market)
        yield Gap(part, "spot_access_markets", message, _SPOT_ACCESS[market])
    if market == Market.RTPM and not application.company.lei:
        yield Gap(part, "lei", _("Add the company's LEI to its data."), "OTF §27c")


def _declarations(application: Application) -> Iterator[Gap]:
    may_wait = [Declaration.PROCEDURES] if application.procedures_expected_on else []
    for declaration in questions.declarations(application):
        if declaration not in [*application.declarations, *may_wait]:
            message = phrase(_("Declare: %(text)s"), text=declaration)
            yield Gap(Part.DECLARATIONS, declaration.value, message)
    if application.venue == Venue.OTF and last_refusal(application):
        rule = "OTF §20.2" if application.is_for_membership else "OTF §33.2"
        yield from _blank(Part.DECLARATIONS, application, ["cause_removed"], rule)


def _papers(application: Application) -> Iterator[Gap]:
    attached = list(application.attachments.values_list("paper", "fingerprint"))
    papers = {paper for paper, _fingerprint in attached}
    for paper in questions.required_papers(application):
        if paper not in papers:
            yield Gap(Part.PAPERS, paper.value, phrase(_("Attach: %(paper)s."), paper=paper))
    if Paper.SIGNED_FORM not in papers:
        message = _("Download the form, sign it and upload the signed copy.")
        yield Gap(Part.SIGNATURE, "signed_form", message)
    elif (Paper.SIGNED_FORM, sheet.fingerprint(application)) not in attached:
        message = _("The form has changed since it was signed. Download and sign it again.")
        yield Gap(Part.SIGNATURE, "signed_form_outdated", message)
