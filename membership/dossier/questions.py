"""Which questions, declarations and attachments an application has, by venue and answers."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.venues import Market, Venue
from membership.models import Application, Category, Declaration, Licence, Membership, Paper


class Part(models.TextChoices):
    COMPANY = "company", _("Company data")
    PROFILE = "profile", _("Category, group and finances")
    OWNERS = "owners", _("Beneficial owners")
    SIGNATORIES = "signatories", _("Signatories (Wzór 1)")
    CONTACTS = "contacts", _("Contact persons (Wzór 2)")
    SCOPE = "scope", _("Scope of activity")
    CONDITIONS = "conditions", _("Conditions of admission")
    BROKERS = "brokers", _("Brokers (Wzór 3)")
    DECLARATIONS = "declarations", _("Declarations")
    PAPERS = "attachments", _("Attachments")
    SIGNATURE = "signature", _("Signature")


COMPANY_FIELDS = (
    "name", "short_name", "street", "postal_code", "city", "country", "phone", "fax", "email",
    "website", "vat_number", "regon", "lei", "correspondence_address",
)  # fmt: skip
PROFILE_FIELDS = (
    "category", "is_legal_person", "equity", "equity_waiver_grounds", "is_in_group",
    "parent_name", "parent_address", "parent_liability", "statements_url", "prepares_f01",
)  # fmt: skip
SCOPE_FIELDS = ("own_account_markets", "client_account_markets", "first_session_on")
MARKET_FIELDS = {
    Market.TGE24: (),
    Market.EUA: ("union_registry_account", "is_legal_person"),
    Market.RTPE: ("power_licence", "use_unit", "use_unit_lender"),
    Market.RTPG: ("gas_licence", "zup_code", "zup_code_lender"),
    Market.RTPM: ("origin_register_account",),
}
_COMMON_CONDITIONS = ("clearing", "clearing_participant", "brokerage_licence")
_OTF_CONDITIONS = ("spot_access_markets", "uses_own_software")
_ONLY_ON_THE_OTF = ("is_legal_person", "equity", "equity_waiver_grounds")


def parts(application: Application) -> list[Part]:
    if application.is_for_membership:
        own = [Part.COMPANY, Part.PROFILE, Part.OWNERS, Part.SIGNATORIES, Part.CONTACTS]
    else:
        own = [Part.SCOPE, Part.CONDITIONS, Part.BROKERS]
    return [*own, Part.DECLARATIONS, Part.PAPERS, Part.SIGNATURE]


def fields_in(part: Part, application: Application, *, any_market: bool = False) -> list[str]:
    """The part's questions. With `any_market`, also those for markets not yet chosen."""
    is_otf = application.venue == Venue.OTF
    match part:
        case Part.PROFILE:
            return [name for name in PROFILE_FIELDS if is_otf or name not in _ONLY_ON_THE_OTF]
        case Part.SCOPE:
            return list(SCOPE_FIELDS)
        case Part.CONDITIONS:
            markets = Venue(application.venue).markets if any_market else application.markets
            by_market = [name for market in markets for name in MARKET_FIELDS[market]]
            return [*_COMMON_CONDITIONS, *by_market, *(_OTF_CONDITIONS if is_otf else ())]
        case Part.DECLARATIONS:
            expected = ["procedures_expected_on"] if application.is_for_membership else []
            return ["declarations", *expected, *(["cause_removed"] if is_otf else [])]
    return []


def fields_of(application: Application, *, any_market: bool = False) -> list[str]:
    return [
        name
        for part in parts(application)
        for name in fields_in(part, application, any_market=any_market)
    ]


def categories(venue: str) -> list[Category]:
    """RIF 2015 §24, RIF 2021 §27, OTF §15.1."""
    return [each for each in Category if venue == Venue.OTF or each != Category.CREDIT_INSTITUTION]


def membership_behind(application: Application) -> Membership | None:
    """The membership on which Załącznik 2 rests."""
    return (
        Membership.objects.not_ended()
        .filter(company=application.company_id, venue=application.venue)
        .first()
    )


def declarations(application: Application) -> list[Declaration]:
    if application.is_for_membership:
        return [
            Declaration.RULES,
            Declaration.ARBITRATION,
            Declaration.UPDATES,
            Declaration.PROCEDURES,
        ]
    asked = [Declaration.RULES, Declaration.RESOURCES, Declaration.PROCEDURES, Declaration.BROKERS]
    if {Market.RTPE, Market.RTPG} & set(application.markets):
        asked.append(Declaration.WHOLESALE)
    return asked


def required_papers(application: Application) -> list[Paper]:
    """Everything but the signed form, which comes last and covers the rest."""
    markets = application.markets
    if application.is_for_membership:
        needed = {
            Paper.REGISTER_EXTRACT: True,
            Paper.TAX_NUMBERS: True,
            Paper.FINANCIAL_STATEMENTS: not application.statements_url,
            Paper.F01: application.prepares_f01,
            Paper.TAX_RETURN: True,
            Paper.NO_ARREARS: True,
            Paper.FEE_TRANSFER: True,
        }
    else:
        power, gas = Market.RTPE in markets, Market.RTPG in markets
        is_first = application.kind == Application.Kind.ADMISSION
        needed = {
            Paper.EXAM_CERTIFICATES: is_first or bool(application.brokers.all()),
            Paper.CLEARING: True,
            Paper.BROKERAGE_LICENCE: application.brokerage_licence == Licence.HELD,
            Paper.UNION_REGISTRY: Market.EUA in markets,
            Paper.POWER_LICENCE: power and application.power_licence == Licence.HELD,
            Paper.USE_UNIT_LOAN: power and bool(application.use_unit_lender),
            Paper.GAS_LICENCE: gas and application.gas_licence == Licence.HELD,
            Paper.ZUP_CODE_LOAN: gas and bool(application.zup_code_lender),
        }
    return [paper for paper, is_needed in needed.items() if is_needed]


def person_fields(model: type[models.Model]) -> list[str]:
    """The columns of Wzór 1, 2 or 3."""
    return [field.name for field in model._meta.fields if field.name not in ("id", "application")]
