"""Who may be entered in the register. Applications, forms and spreadsheets share these checks."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from brokers.models import Certificate, Engagement, Level, Person
from core.errors import Conflict, Refusal
from core.models import Company
from core.tables import fold
from core.text import phrase
from core.venues import Venue
from membership.models import Account, Category, Employment, LicenceExemption

ONE_MEMBER = "SZO §8.4; RIF 2021 §38.4; OTF §35.1"
EXAM = "SZO §8.2d; RIF 2021 §38.1c; OTF §34.1c"
SUPERVISOR = "SZO §12.1; RIF 2021 §39.1; OTF §36.1"
TELEPHONE = "SZO §13; OTF §36.4"
# The venues on which a contact person must not also be a broker.
SEPARATE_CONTACTS = {Venue.RIF_FUTURES: "RIF 2015 §30.1", Venue.RIF_ALLOWANCES: "RIF 2021 §33.1"}


@dataclass(frozen=True)
class Particulars:
    full_name: str
    email: str
    position: str = ""
    phone: str = ""
    mobile: str = ""


@dataclass(frozen=True)
class Terms:
    certificate_number: str
    accounts: Collection[str] = (Account.OWN,)
    level: str = Level.TRADER
    is_supervising: bool = False
    employment: str = Employment.EMPLOYEE
    knf_licence_number: str = ""
    licence_exemption: str = ""


def number(text: str) -> str:
    """A licence's or a certificate's number, however it was spaced or cased."""
    return "".join(text.split()).upper()


def same_name(one: str, other: str) -> bool:
    """Whatever the case, the accents and the order of the words."""
    first, second = (sorted(map(fold, name.replace("-", " ").split())) for name in (one, other))
    return first == second


def certificate_numbered(text: str) -> Certificate | None:
    return Certificate.objects.select_related("person").filter(number=number(text)).first()


def known_person(who: Particulars, terms: Terms | None = None) -> Person | None:
    """The person whom the register already knows by certificate, licence or e-mail address."""
    listed = Engagement.objects.not_ended().filter(email__iexact=who.email).first()
    clues: dict[str, object] = {"email": listed and listed.person}
    if terms:
        certificate = certificate_numbered(terms.certificate_number)
        clues["certificate_number"] = certificate and certificate.person
        if licence := number(terms.knf_licence_number):
            clues["knf_licence_number"] = Person.objects.filter(knf_licence_number=licence).first()
    found = {field: person for field, person in clues.items() if isinstance(person, Person)}
    first = next(iter(found.values()), None)
    for field, person in found.items():
        if person != first or not same_name(person.full_name, who.full_name):
            message = _(
                "The register has this e-mail address, certificate or licence for someone else."
            )
            raise Refusal("other_person", message, field=field)
    namesakes = Person.objects.filter(email__iexact=who.email)
    return first or next((p for p in namesakes if same_name(p.full_name, who.full_name)), None)


def entry_at(company: Company, person: Person | None) -> Engagement | None:
    """The person's entry on this company's list. One on another's list is refused."""
    entry = person.engagements.not_ended().first() if person else None
    if entry and entry.company_id != company.pk:
        raise other_member()
    return entry


def other_member() -> Conflict:
    message = _("This person acts for another member, which must first take them off its list.")
    return Conflict("other_member", message, rule=ONE_MEMBER)


def both_duties(venue: str) -> Refusal:
    message = _("On RIF a contact person cannot also be a broker.")
    return Refusal("contact_is_broker", message, rule=SEPARATE_CONTACTS[Venue(venue)])


def no_telephone() -> Refusal:
    message = _("A supervising broker needs a telephone number.")
    return Refusal("no_telephone", message, rule=TELEPHONE, field="phone")


def wrong_venue(venue: str) -> Refusal:
    message = phrase(_("The exam certificate does not cover: %(venue)s."), venue=Venue(venue))
    return Refusal("certificate_venue", message, rule=EXAM, field="certificate_number")


def faults(
    terms: Terms, venue: str, *, category: str, admitted: Collection[str], has_phone: bool
) -> Iterator[Refusal]:
    """`category` is the member's, and `admitted` the accounts on which it trades on the venue."""
    if not terms.accounts:
        yield Refusal("no_account", _("Choose the account to trade on."), field="accounts")
    elif venue == Venue.OTF and len(set(terms.accounts)) > 1:
        message = _("On the OTF a broker trades on own account or on client account, not both.")
        yield Refusal("both_accounts", message, rule="OTF §35.4", field="accounts")
    elif foreign := [Account(each) for each in terms.accounts if each not in admitted]:
        message = _("The member is not admitted to trade on: %(account)s (%(venue)s).")
        worded = phrase(message, account=foreign, venue=Venue(venue))
        yield Refusal("account_not_admitted", worded, field="accounts")
    if terms.is_supervising and not has_phone:
        yield no_telephone()
    if venue == Venue.OTF or number(terms.knf_licence_number):
        return
    if not terms.licence_exemption:
        message = _("On RIF a broker needs a KNF licence, or an exemption from it.")
        yield Refusal("no_licence", message, rule="SZO §8.2a", field="knf_licence_number")
    elif not exemption_applies(terms.licence_exemption, category, admitted):
        message = _("This exemption from the KNF licence does not apply to the member.")
        yield Refusal("wrong_exemption", message, rule="SZO §8.3", field="licence_exemption")


def exemption_applies(exemption: str, category: str, admitted: Collection[str]) -> bool:
    if exemption == LicenceExemption.FOREIGN_FIRM:
        return category == Category.FOREIGN_INVESTMENT_FIRM
    return Account.CLIENT not in admitted
