from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from core.calendar import today
from core.models import Email
from core.venues import Market, Venue
from fees import tasks
from fees.choices import Fee
from fees.models import Charge, Invoice
from fees.rules import MARKET_MAKER_DISCOUNT, PRICES, VAT_RATE
from fees.services import charges, invoices
from membership import signals
from membership.models import Application
from tests.brokers.factories import make_access
from tests.cancellations.factories import cancelled_case, filed_case, refused_case, withdrawn_case
from tests.fees.factories import amend, balance, bill, cancel, make_buyer, make_charge, nets, pay
from tests.helpers import SYSTEM, api, browser, make_company, make_user, refused, warsaw
from tests.membership.factories import make_member
from tests.trading.factories import make_trade, make_trader, open_instrument, place
from trading.models import Order, RateBreach

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]


def accrue():
    for sweep in (tasks.charge_events, tasks.charge_trades, tasks.charge_annual_fees) * 2:
        sweep()


@pytest.mark.parametrize(
    ("code", "price", "volume", "each_side", "granted"),
    [
        ("F_TGe24_M-03-27", "400.00", 10, "297.20", "29720.00"),
        ("BASE_M-03-27", "400.00", 10, "594.40", "20000.00"),
        ("C_EUA-20", "300.00", 100, "15.00", "1000.00"),
    ],
)
def test_a_cancelled_trade_costs_only_its_applicant(code, price, volume, each_side, granted):
    buyer, seller = make_trader(), make_trader()
    trade = make_trade(open_instrument(code, price), price, volume, buyer=buyer, seller=seller)
    accrue()
    assert nets(buyer.company, Fee.TRADE) == nets(seller.company, Fee.TRADE) == [each_side]

    case = cancelled_case(trade)
    accrue()
    assert not Charge.objects.filter(fee=Fee.TRADE).exists()
    route = f"/api/v1/charges/?cancellation={case.pk}"
    found = {row["item"]: row for row in api(buyer).get(route).json()["results"]}
    assert {item: row["net"] for item, row in found.items()} == {
        "3.1.1": "10000.00",
        "3.1.2": granted,
    }
    assert found["3.1.2"]["arithmetic"].startswith(f"1% of {trade.value:,} PLN, at least 1,000.00")
    assert api(seller).get(route).json()["results"] == []


@pytest.mark.parametrize(
    ("code", "arithmetic"),
    [("GAS_BASE_M-02-27", "672 MWh × 0.06 PLN"), ("F-OZE_11-27", "1,000 MWh × 0.30 PLN")],
)
def test_a_member_that_trades_with_itself_pays_for_both_sides(code, arithmetic):
    broker = make_trader()
    make_trade(open_instrument(code), buyer=broker, seller=broker)
    accrue()
    assert [each.arithmetic for each in Charge.objects.filter(fee=Fee.TRADE)] == [arithmetic] * 2


@pytest.mark.parametrize(
    ("make_case", "minutes"), [(withdrawn_case, 0), (refused_case, 0), (filed_case, 16)]
)
def test_a_request_is_charged_once_also_when_withdrawn_refused_or_late(clock, make_case, minutes):
    trade = make_trade(open_instrument())
    clock.shift(timedelta(minutes=minutes))
    make_case(trade)
    accrue()
    assert nets(trade.buyer, Fee.CANCELLATION_REQUEST) == ["10000.00"]
    assert nets(trade.buyer, Fee.CANCELLATION_GRANTED) == []
    assert nets(trade.buyer, Fee.TRADE) == ["29.72"]


@pytest.mark.parametrize(
    ("market", "since", "expected"),
    [
        (Market.RTPE, "2027-10-20", {"1.2": "5000.00", "1.3.1": "12500.00"}),
        (Market.RTPG, "2027-01-31", {"1.2": "5000.00", "1.3.2": "50000.00"}),
        (Market.RTPM, "2027-12-01", {"1.2": "5000.00", "1.3.3": "416.67"}),
        (Market.EUA, "2027-02-03", {"1.2": "10000.00", "1.3.1": "91666.67", "4.1": "10000.00"}),
        (Market.TGE24, "2027-12-31", {"1.2": "100000.00", "4": "10000.00"}),
    ],
)
def test_only_the_market_fee_is_pro_rata_in_the_first_year(clock, market, since, expected):
    company = make_member(market, since=warsaw(since), accounts=("own", "client"))
    accrue()
    assert not company.charges.exists()
    clock.move_to(warsaw(since))
    accrue()
    assert sorted((c.item, str(c.net)) for c in company.charges.all()) == sorted(expected.items())


def test_annual_fees_fall_due_at_midnight_in_warsaw_and_are_never_refunded(clock):
    staying, leaving = (make_member(Market.RTPE, since=warsaw("2027-10-20")) for _ in range(2))
    leaving.memberships.update(effective_until=warsaw("2028-01-01"))
    clock.move_to(warsaw("2027-12-31 23:59"))
    accrue()
    assert nets(staying, Fee.MARKET) == ["12500.00"]
    assert staying.charges.get(fee=Fee.MARKET).arithmetic == "50,000 PLN × 3/12"
    clock.move_to(warsaw("2028-01-01 00:30"))
    accrue()
    assert nets(staying, Fee.MARKET) == ["12500.00", "50000.00"]
    assert (nets(leaving, Fee.MARKET), nets(leaving, Fee.MEMBERSHIP)) == (["12500.00"], ["5000.00"])


def test_each_otf_access_has_its_fee_but_the_first_mifid_one_is_free():
    company, since = make_buyer(), timezone.now()
    for kind in ("broker", "broker", "viewer", "technical", "mifid", "mifid"):
        make_access(company, kind, since=since)
    make_access(company, "technical", since=since, until=since)
    make_access(company, "broker", Venue.RIF_FUTURES, since=since)
    accrue()
    assert sorted((c.item, int(c.net)) for c in company.charges.all()) == [
        ("3.4.1", 2000), ("3.4.2", 2000), ("3.4.3", 1500), ("3.4.4", 8000), ("3.4.5", 1000),
    ]  # fmt: skip


def test_a_day_over_the_order_rate_costs_500_except_on_rif_futures():
    company, now = make_buyer(), timezone.now()
    for venue in Venue:
        RateBreach.objects.create(
            company=company, venue=venue, day=today(), limit=1, first_at=now, last_at=now
        )
    accrue()
    assert sorted((c.item, c.net) for c in company.charges.all()) == [("3.3", 500), ("5", 500)]


def test_the_application_fee_is_paid_in_advance_and_then_invoiced(officer, settings, clock):
    applicant = make_user(company=make_buyer())
    application = Application.objects.create(
        state="filed", number="W/7/2027", company=applicant.company, venue=Venue.OTF,
        kind="membership", filed_at=timezone.now(),
    )  # fmt: skip
    signals.application_filed.send(Application, application=application, actor=applicant)
    accrue()
    assert nets(applicant.company, Fee.APPLICATION) == ["5000.00"]
    letter = Email.objects.get(
        to=applicant.email, body__contains="PL14 9999 9999 0000 0000 0000 0001"
    ).body
    assert "W/7/2027" in letter
    assert (
        "PL14 9999 9999 0000 0000 0000 0001"
        in browser(applicant).get(application.get_absolute_url()).text
    )
    page = f"/admin/membership/application/{application.pk}/"
    assert ">unpaid<" in browser(officer).get(page).text

    clock.shift(timedelta(days=30))
    pay("6150.00", "oplata od wniosku 7/2027")
    assert balance(Invoice.objects.get()).status == "paid"
    assert Invoice.objects.get().net == 5000
    assert ">paid<" in browser(officer).get(page).text


@pytest.mark.parametrize(("country", "gross"), [("PL", "6,150.00"), ("DE", "5,000.00")])
def test_a_draft_shows_what_to_transfer_before_filing(settings, country, gross):
    applicant = make_user(company=make_company(country=country))
    membership, admission = (
        Application.objects.create(company=applicant.company, venue=venue, kind=kind)
        for venue, kind in [(Venue.OTF, "membership"), (Venue.RIF_FUTURES, "admission")]
    )

    page = browser(applicant).get(membership.get_absolute_url()).text

    assert gross in page.partition("To pay before filing")[2]
    assert "PL14 9999 9999 0000 0000 0000 0001" in page
    assert "Application fee" not in browser(applicant).get(admission.get_absolute_url()).text
    assert not Charge.objects.exists()


def test_a_temporary_waiver_needs_seven_days_notice_and_ends_by_itself(clock):
    price, start = PRICES[Fee.ORDER_RATE], today() + timedelta(days=7)
    with refused("notice_period"):
        amend(price, Venue.OTF, "0", start - timedelta(days=1), start)
    with refused("notice_period"):
        amend(price, Venue.OTF, "600", start)
    amend(price, Venue.OTF, "0", start, start)
    rows = api().get("/api/v1/public/tariff/").json()["results"]
    (row,) = (row for row in rows if (row["venue"], row["item"]) == ("otf", "3.3"))
    assert (row["value"], row["next_value"], row["changes_at"][:10]) == ("500", "0", str(start))

    company, now = make_buyer(), timezone.now()
    for day in (start - timedelta(days=1), start, start + timedelta(days=1)):
        RateBreach.objects.create(
            company=company, venue=Venue.OTF, day=day, limit=1, first_at=now, last_at=now
        )
    accrue()
    assert nets(company, Fee.ORDER_RATE) == ["500.00", "0.00", "500.00"]


def test_an_invoice_takes_the_vat_rate_of_its_month(clock):
    company = make_buyer()
    amend(VAT_RATE, "", "22", date(2027, 2, 1))
    clock.move_to(warsaw("2027-02-05"))
    make_charge(company, day=date(2027, 1, 31))
    make_charge(company)
    bill()
    assert [invoice.vat for invoice in Invoice.objects.order_by("period_end")] == [23, 22]


@pytest.mark.parametrize("is_invoiced_first", [False, True])
def test_a_market_makers_discount_follows_its_trade(is_invoiced_first):
    with refused("notice_period"):
        amend(MARKET_MAKER_DISCOUNT, Venue.RIF_FUTURES, "10", today() + timedelta(days=29))
    instrument, maker = open_instrument(), make_trader()
    quote = place(maker, instrument, "sell", "400.00", 10)
    Order.objects.filter(pk=quote.pk).update(market_maker=True)
    trade = place(make_trader(), instrument, "buy", "400.00", 10).purchases.get()
    make_trade(instrument, seller=maker)
    if is_invoiced_first:
        bill()
    for _ in range(2):
        charges.grant_market_maker_discount(maker.company, instrument, today(), actor=SYSTEM)
    discount = Charge.objects.get(fee=Fee.DISCOUNT)
    assert (discount.net, discount.arithmetic) == (
        Decimal("-148.60"),
        "7,430 MWh × 0.04 PLN × -50%",
    )
    tasks.issue_corrections() if is_invoiced_first else bill()
    assert Charge.objects.get(pk=discount.pk).invoice.kind == (
        "correction" if is_invoiced_first else "invoice"
    )

    cancel(trade)
    accrue()
    tasks.issue_corrections()
    assert sum(each.net for each in Charge.objects.filter(trade=trade)) == 0
    assert not Charge.objects.filter(invoice=None).exists()


def test_a_repriced_trading_fee_still_follows_its_discount_and_its_trade():
    instrument, maker = open_instrument(), make_trader()
    quote = place(maker, instrument, "sell", "400.00", 10)
    Order.objects.filter(pk=quote.pk).update(market_maker=True)
    trade = place(make_trader(), instrument, "buy", "400.00", 10).purchases.get()
    invoice = bill()[maker.company]

    def lower(document, price):
        line = document.lines.get(fee=Fee.TRADE, quantity__gt=0)
        terms = {"position": line.position, "unit_price": Decimal(price), "reason": "stawka"}
        return invoices.correct_line(document, actor=SYSTEM, **terms)

    correction = lower(invoice, "0.02")
    charges.grant_market_maker_discount(maker.company, instrument, today(), actor=SYSTEM)
    discount = Charge.objects.get(fee=Fee.DISCOUNT)
    assert (discount.net, discount.corrects) == (Decimal("-74.30"), invoice)
    with refused("line_discounted"):
        lower(correction, "0")

    cancel(trade)
    accrue()
    tasks.issue_corrections()
    assert sum(each.net for each in Charge.objects.filter(trade=trade)) == 0


def test_only_finance_has_charges_accrued(officer):
    with refused("forbidden"):
        charges.accrue_all(actor=officer)
    with refused("forbidden"):
        charges.accrue_trades(actor=officer)
