"""The exchange that is measured. Members are stored as bare facts, with no applications behind."""

from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.utils import timezone

from brokers.models import Access, Authorisation, Certificate, Engagement, Level, Person
from core.actors import Process
from core.calendar import today
from core.models import Company, Resolution, User
from core.roles import Role
from core.services import logins
from core.venues import Market
from instruments.codes import parse_code
from instruments.models import Instrument
from instruments.services import prices
from membership.models import Account, Admission, Category, Employment, Membership
from tge_site.bench.flow import LIMITS, REFERENCE_GROSZ
from tge_site.demo.cast import Firm
from trading.matcher import drain
from trading.models import ScheduleChange
from trading.services import hours, limits
from trading.units import decimal

BENCH = Process("bench")
PRODUCTS = {Market.TGE24: "F_TGe24", Market.RTPE: "BASE"}
SERIES_IN_A_MARKET = 5
STAFF = (Role.BOARD, Role.CHAIR, Role.OFFICER, Role.FINANCE, Role.AUDITOR, Role.CLEARING, Role.KNF)


@dataclass(frozen=True)
class Exchange:
    series: dict[Market, list[Instrument]]
    # Each member's broker, by the company's id.
    brokers: dict[int, User]
    staff: dict[Role, User]
    tokens: dict[User, str]


@transaction.atomic
def found(members: int) -> Exchange:
    """Two markets that trade round the clock, and members with exposure and daily limits."""
    staff = {role: _login(role.value, role) for role in STAFF}
    series = {market: _list_series(market, staff[Role.CHAIR]) for market in PRODUCTS}
    brokers = {}
    for number in range(1, members + 1):
        company = _company(number)
        brokers[company.pk] = broker = _login(f"broker{number}", Role.MEMBER, company)
        _admit(company, broker)
    for market in PRODUCTS:
        hours.change_schedule(
            market=market,
            first_day=today(),
            last_day=today() + timedelta(days=365),
            days=ScheduleChange.Days.ALL,
            opens=time.min,
            closes=time.min,
            reason="Pomiar wydajności.",
            actor=staff[Role.BOARD],
        )
    tokens = {
        user: logins.create_token(name="bench", actor=user)[1]
        for user in (*staff.values(), *brokers.values())
    }
    drain(*PRODUCTS)
    return Exchange(series, brokers, staff, tokens)


def _login(name: str, role: Role, company: Company | None = None) -> User:
    return User.objects.create(
        username=name,
        full_name=name.capitalize(),
        email=f"{name}@pomiar.example",
        email_confirmed_at=timezone.now(),
        role=role,
        company=company,
        is_representative=company is not None,
    )


def _list_series(market: Market, chair: User) -> list[Instrument]:
    listed = []
    for ahead in range(SERIES_IN_A_MARKET):
        month: date = today() + relativedelta(months=4 + ahead)
        series = Instrument.from_contract(
            parse_code(f"{PRODUCTS[market]}_M-{month:%m-%y}"),
            state=Instrument.State.LISTED,
            first_trading_day=today() - timedelta(days=1),
        )
        series.save()
        prices.announce_reference_price(series, price=Decimal(REFERENCE_GROSZ) / 100, actor=chair)
        listed.append(series)
    return listed


def _company(number: int) -> Company:
    firm = Firm(number, f"Spółka Pomiarowa {number} S.A.", f"pomiar{number}", "", "")
    return Company.objects.create(name=firm.name, code=f"P{number:04}", **firm.data())


def _admit(company: Company, broker: User) -> None:
    since, venues = timezone.now(), [market.venue for market in PRODUCTS]
    person = Person.objects.create(full_name=broker.full_name, email=broker.email)
    certificate = Certificate.objects.create(
        number=f"P/{person.pk}", person=person, venues=venues, passed_on=today()
    )
    engagement = Engagement.objects.create(
        person=person,
        company=company,
        user=broker,
        full_name=broker.full_name,
        email=broker.email,
        effective_from=since,
    )
    for market in PRODUCTS:
        held = {"venue": market.venue, "effective_from": since}
        resolution = Resolution.objects.create(
            state=Resolution.State.ADOPTED,
            kind="membership.grant",
            company=company,
            venue=market.venue,
            title="przyznania statusu członka",
            provisions=[],
            adopted_at=since,
            effective_at=since,
        )
        Admission.objects.create(
            membership=Membership.objects.create(
                company=company, category=Category.OTHER, resolution=resolution, **held
            ),
            market=market,
            account=Account.OWN,
            effective_from=since,
            resolution=resolution,
        )
        Authorisation.objects.create(
            engagement=engagement,
            access=Access.objects.create(engagement=engagement, kind=Access.Kind.BROKER, **held),
            level=Level.TRADE_MANAGER,
            is_supervising=True,
            on_own_account=True,
            on_client_account=False,
            employment=Employment.EMPLOYEE,
            licence_exemption="" if market is Market.RTPE else "own_account",
            certificate=certificate,
            **held,
        )
        limits.set_limits(
            actor=BENCH,
            company=company,
            market=market,
            exposure=decimal(LIMITS.exposure),
            daily=decimal(LIMITS.daily),
        )
