"""Random months of trades, cancellations, tariff changes, runs and payments."""

import random
import re
from collections import Counter
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from xml.etree.ElementTree import fromstring

import pytest
from django.db.models import Sum
from django.utils import timezone

from core.calendar import today
from core.errors import Refusal
from core.services.documents import content_of
from core.venues import Market
from fees import months, tasks
from fees.choices import Fee
from fees.models import Charge, Invoice, Payment
from fees.rules import PRICES
from fees.services import invoices
from fees.verification import invoices_add_up
from tests.cancellations.factories import cancelled_case
from tests.fees.factories import amend, bill, pay, record_trade
from tests.helpers import SYSTEM, pdf_text, warsaw
from tests.membership.factories import make_member
from tests.trading.factories import make_trade, make_trader, open_instrument
from trading.models import Trade

RATES = {Market.TGE24: Decimal("0.04"), Market.RTPE: Decimal("0.08")}
# TGe24 futures and RTPE: two memberships, the systems, one market, and one broker's access.
A_YEAR = 100_000 + 5_000 + 10_000 + 2_000
RTPE_A_YEAR = 50_000


def grosz(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


class Months:
    """Acts at random, and keeps its own account of what each company should be billed."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.changes = []
        self.cases = Counter()
        brokers = [
            make_trader(make_member(*RATES, country=country, vat_number=number))
            for country, number in [("PL", "1234563218"), ("PL", "1111111111"), ("DE", "136695976")]
        ]
        self.companies = [broker.company for broker in brokers]
        self.patterns = []
        for code in ("F_TGe24_M-03-27", "BASE_M-03-27"):
            volume = self.random.randint(1, 20)
            trade = make_trade(
                open_instrument(code), "400.00", volume, buyer=brokers[0], seller=brokers[1]
            )
            cancelled_case(trade)
            most = 20_000 if trade.market == Market.RTPE else 100_000
            self.cases[trade.buyer] += 10_000 + min(max(trade.value / 100, 1_000), most)
            self.patterns.append(trade)

    def trade(self):
        buyer, seller = self.random.choices(self.companies, k=2)
        pattern, volume = self.random.choice(self.patterns), self.random.randint(1, 50)
        record_trade(pattern, buyer_id=buyer.pk, seller_id=seller.pk, volume=volume)

    def cancel(self):
        if standing := list(Trade.objects.standing()):
            chosen = Trade.objects.filter(pk=self.random.choice(standing).pk)
            chosen.update(state="cancelled", cancelled_at=timezone.now())

    def change_tariff(self):
        market, first = self.random.choice(list(RATES)), today() + timedelta(days=14)
        last = self.random.choice([None, first + timedelta(days=self.random.randint(0, 20))])
        rate = self.random.choice([Decimal(0), Decimal(self.random.randint(1, 999)) / 10_000])
        amend(PRICES[Fee.TRADE], market, str(rate), first, last)
        self.changes.append((market, first, last or date.max, rate))

    def run(self):
        self.bill(months.shifted(today(), -self.random.randint(0, 1)))

    def bill(self, month):
        try:
            bill(month)
        except Refusal as refusal:
            if refusal.code != "nothing_to_invoice":
                raise

    def pay(self):
        if unpaid := list(Invoice.objects.unpaid()):
            invoice = self.random.choice(unpaid)
            share = Decimal(self.random.choice(["0.5", "1", "1.1"]))
            pay(grosz(invoice.outstanding * share), f"{invoice} {self.random.random():.0e}")

    def rebill(self):
        if live := list(Invoice.objects.with_balance().filter(owed__gt=0)):
            invoice = self.random.choice(live)
            invoices.correct_to_zero(invoice, reason="próba", rebill=True, actor=SYSTEM)

    def sweep(self):
        tasks.charge_trades()
        tasks.issue_corrections()

    def fee_for(self, trade):
        rate = RATES[trade.market]
        for market, first, last, changed in self.changes:
            if market == trade.market and first <= trade.day <= last:
                rate = changed
        return grosz(trade.quantity * rate)


@pytest.mark.django_db
@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def test_every_fact_is_billed_once_and_all_copies_agree_to_the_grosz(clock, seed):
    clock.move_to(warsaw("2026-11-17 12:00"))
    story = Months(seed)
    weights = {
        "trade": 20,
        "cancel": 6,
        "sweep": 6,
        "change_tariff": 3,
        "run": 3,
        "pay": 3,
        "rebill": 1,
    }
    for action in story.random.choices(list(weights), list(weights.values()), k=70):
        clock.shift(timedelta(hours=story.random.randint(12, 36)))
        getattr(story, action)()
    assert today().year == 2027
    story.sweep()
    story.bill(today())

    expected = Counter(story.cases)
    for company in story.companies:
        expected[company] += 2 * A_YEAR + grosz(Decimal(RTPE_A_YEAR) * 2 / 12) + RTPE_A_YEAR
    billed = Charge.objects.exclude(invoice=None)
    for trade in Trade.objects.select_related("instrument", "buyer", "seller"):
        fee = story.fee_for(trade) if trade.state == "concluded" else 0
        for side, company in (("buy", trade.buyer), ("sell", trade.seller)):
            expected[company] += fee
            assert sum(each.net for each in billed.filter(trade=trade, side=side)) == fee
    for company in story.companies:
        assert company.invoices.aggregate(net=Sum("net"))["net"] == expected[company]
        owed = sum(invoice.outstanding for invoice in company.invoices.with_balance())
        credit = sum(payment.remainder for payment in company.payments.credit())
        paid = sum(payment.amount for payment in company.payments.filter(state="booked"))
        assert owed - credit == sum(invoice.gross for invoice in company.invoices.all()) - paid
        assert not (owed and credit)
    assert not Payment.objects.exclude(state="booked").exists()
    invoices_add_up()

    issued = list(Invoice.objects.order_by("id"))
    counts = Counter()
    for invoice in issued:
        series = (invoice.number[:2], invoice.issued_on.year)
        counts[series] += 1
        assert invoice.number == f"{series[0]}/{counts[series]}/{series[1]}"
        figures = [
            (element.tag.partition("}")[2], element.text)
            for element in fromstring(content_of(invoice.xml)).iter()
        ]

        def total(prefix, figures=figures):
            return sum(Decimal(text) for name, text in figures if name.startswith(prefix))

        assert total("P_11") == total("P_13") == invoice.net
        assert (total("P_14"), total("P_15")) == (invoice.vat, invoice.gross)
        assert Decimal(invoice.pdf.facts["gross"]) == invoice.gross
    corrections = [invoice for invoice in issued if invoice.corrects_id]
    for invoice in (story.random.choice(issued), *corrections[-1:]):
        text = re.sub(r"\s", "", pdf_text(invoice.pdf)).replace(",", ".")
        assert f"{invoice.net}{invoice.vat if invoice.vat_rate else 'np.'}{invoice.gross}" in text
        assert all(str(line.net) in text for line in invoice.lines.all())
