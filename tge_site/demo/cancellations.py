"""Past cancellation cases with each outcome, and a request that waits for the chair now."""

from collections.abc import Callable
from decimal import Decimal

from django.utils import timezone

from brokers.selectors import supervising_brokers
from cancellations.grounds import Ground, Mistake
from cancellations.models import Call, Case
from cancellations.services import answers, decisions, motions, requests, review
from cancellations.services.follow_up import follow_up
from core.calendar import today
from core.models import User
from core.money import GROSZ
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import Instrument
from tge_site.demo.stage import Demo, business_scene, scene
from trading.models import Order, OrderBook
from trading.services import orders

Story = Callable[[Demo, Instrument], None]


def granted(demo: Demo, series: Instrument) -> None:
    order = _trade(demo, series, "a", "b", volume=20)
    _trade(demo, series, "c", "d", volume=2)
    case = _accept(demo, _file(order, Mistake.VOLUME, "Miały być 2 kontrakty, a nie 20."))
    for party in case.parties.select_related("company"):
        review.log_call(
            case, company=party.company, subject=Call.Subject.NOTICE, actor=demo.users["chair"]
        )
        demo.wait(minutes=2)
        answers.answer(case, consent=True, actor=_supervisor(party.company_id))
    _decide(demo, case, cancel=True, reason="Omyłka jest wiarygodna, a strony są zgodne.")


def refused_by_the_other_side(demo: Demo, series: Instrument) -> None:
    case = _accept(demo, _file(_trade(demo, series, "b", "c"), Mistake.SIDE))
    demo.wait(minutes=6)
    reason = "Zabezpieczyliśmy już tę pozycję na innym rynku."
    answers.answer(case, consent=False, reason=reason, actor=_supervisor(_other_side(case)))
    _decide(demo, case, cancel=False)


def met_with_silence(demo: Demo, series: Instrument) -> None:
    case = _accept(demo, _file(_trade(demo, series, "d", "a"), Mistake.PRICE))
    demo.wait(minutes=16)
    _decide(demo, follow_up(case), cancel=False)


def withdrawn(demo: Demo, series: Instrument) -> None:
    order = _trade(demo, series, "c", "a")
    case = _file(order, Mistake.INSTRUMENT)
    demo.wait(minutes=2)
    reason = "Prosimy wyjaśnić, o który instrument chodziło."
    review.return_for_correction(case, reason=reason, actor=demo.users["chair"])
    demo.wait(minutes=3)
    requests.withdraw_request(case, actor=_supervisor(order.company_id))


def filed_late(demo: Demo, series: Instrument) -> None:
    order = _trade(demo, series, "d", "b")
    demo.wait(minutes=20)
    case = _file(order, Mistake.PRICE, "Błąd zauważono dopiero przy uzgadnianiu pozycji.")
    if case.is_futures:
        review.confirm_error(case, actor=demo.users["chair"])


def refused_by_the_grid(demo: Demo, series: Instrument) -> None:
    start = timezone.now()
    _trade(demo, series, "b", "d")
    demo.wait(minutes=9)
    case = motions.propose(
        ground=Ground.GRID_REFUSAL,
        market=series.market,
        instrument=series,
        period_start=start,
        removes_orders=False,
        reason="Operator systemu przesyłowego nie przyjął tych transakcji do realizacji.",
        actor=demo.users["chair"],
    )
    demo.match(series.market)
    _decide(demo, case, cancel=True)


def _tell(product: Product, *stories: Story, days_ago: int, at: str = "10:20") -> None:
    @business_scene(days_ago=days_ago, at=at)
    def cases_follow_one_another(demo: Demo) -> None:
        series = _series(demo, product)
        for story in stories:
            story(demo, series)
        demo.match(series.market)


_tell(Product.TGE24, granted, withdrawn, days_ago=35)
_tell(Product.BASE, granted, met_with_silence, days_ago=28)
_tell(Product.BASE, withdrawn, filed_late, refused_by_the_grid, days_ago=14)
_tell(Product.TGE24, refused_by_the_other_side, filed_late, days_ago=7)
_tell(Product.ALLOWANCES, granted, days_ago=7, at="11:30")


@scene(minutes_ago=4)
def a_request_waits_for_the_chair(demo: Demo) -> None:
    series = _series(demo, Product.TGE24)
    order = _trade(demo, series, "c", "d", volume=18)
    _trade(demo, series, "b", "d", volume=2)
    _file(order, Mistake.SIDE, "Zlecenie miało być zleceniem sprzedaży.")


def _series(demo: Demo, product: Product) -> Instrument:
    """A quarter, since the quiet instruments are months. Its market is brought up to date."""
    demo.match(product.market)
    listed = Instrument.objects.tradable_on(today()).filter(product=product)
    if product == Product.ALLOWANCES:
        return listed.get()  # The only series. A story leaves nothing in its book.
    return listed.filter(period_kind=PeriodKind.QUARTER).latest("delivery_start")


def _trade(demo: Demo, series: Instrument, buyer: str, seller: str, *, volume: int = 5) -> Order:
    """The buyer's order, filled at a price at which the seller's is sure to rest."""
    book = OrderBook.objects.get(instrument=series)
    above_bids = [Decimal(level["price"]) + GROSZ for level in book.depth["buy"][:1]]
    price = max([(book.last_price or book.reference_price or GROSZ) + 35 * GROSZ, *above_bids])
    for letter, side in ((seller, "sell"), (buyer, "buy")):
        broker = demo.users[f"supervisor_{letter}"]
        entry = orders.enter_order(
            actor=broker, instrument=series, side=side, price=price, volume=volume
        )
    demo.match(series.market)
    demo.wait(seconds=40)
    return Order.objects.get(pk=entry.pk)


def _file(order: Order, mistake: Mistake, explanation: str = "") -> Case:
    return requests.file_request(
        order=order,
        trades=order.trades,
        errors=[mistake],
        explanation=explanation,
        actor=_supervisor(order.company_id),
    )


def _accept(demo: Demo, case: Case) -> Case:
    demo.wait(seconds=70)
    case = review.accept(case, actor=demo.users["chair"])
    demo.match(case.market)
    return case


def _decide(demo: Demo, case: Case, *, cancel: bool, reason: str = "") -> None:
    demo.wait(minutes=3)
    decisions.decide(case, cancel=cancel, reason=reason, actor=demo.users["board"])


def _other_side(case: Case) -> int:
    return case.trades.earliest("id").seller_id


def _supervisor(company_id: int) -> User:
    return supervising_brokers(company_id).earliest("id")
