"""Reports after every session, and the members' side of them in the MiFID II application."""

from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from stdnum.pl import pesel

from brokers.models import Duty, Engagement
from brokers.services import keeping
from core.errors import Conflict
from core.models import User
from core.money import round_to_grosz
from core.venues import Market, Venue
from oversight.long_codes import Holder, Use
from oversight.models import OrderReport, Report, ShortCode
from oversight.selectors import mifid
from oversight.services import order_reports, register, short_codes
from oversight.tasks.reports import finish_order_reports, report_sessions
from tge_site.demo.cast import CAST
from tge_site.demo.stage import Demo, scene
from trading.choices import Account, Phase, Side
from trading.selectors.console import quoted_books
from trading.services import orders


@scene(days_ago=58)
def members_take_up_the_application(demo: Demo) -> None:
    for letter in "abcd":
        user = demo.users[f"supervisor_{letter}"]
        keeping.appoint(user.engagements.get(), venues=Venue.values, duty=Duty.MIFID, actor=user)
    clerk = Engagement.objects.get(email=CAST["a"].email("raporty"))
    others = [Venue.RIF_FUTURES, Venue.OTF]
    keeping.appoint(clerk, venues=others, duty=Duty.MIFID, actor=demo.users["supervisor_a"])
    assert clerk.user
    demo.hand_out("mifid", clerk.user)
    lei = demo.companies["foreign"].lei
    short_codes.define(code="KL-001", holder=Holder.ENTITY, long_code=lei, actor=clerk.user)
    client = short_codes.define(
        code="KL-002",
        holder=Holder.PERSON,
        long_code=_national_id(),
        first_name="Klara",
        surname="Przykładowa",
        actor=clerk.user,
    )
    short_codes.reveal(client, actor=clerk.user)


def the_reports_go_out(demo: Demo) -> None:
    report_sessions()
    keepers = {demo.companies[key].pk: demo.users[f"supervisor_{key}"] for key in "abcd"}
    drafts = OrderReport.objects.filter(state=OrderReport.State.DRAFT)
    for report in drafts.select_related("period", "company").order_by("id"):
        user = keepers[report.company_id]
        try:
            order_reports.approve(report, actor=user)
        except Conflict:
            _define_missing_codes(demo, report, user)
            order_reports.approve(report, actor=user)
    finish_order_reports()
    for ready in Report.objects.filter(collected_at=None).select_related("document"):
        register.collect(ready.document, actor=demo.users[ready.recipient])


def _define_missing_codes(demo: Demo, report: OrderReport, user: User) -> None:
    for code, use in {gap.code: gap.use for gap in mifid.gaps_in(report)}.items():
        holder, long_code = Holder.ALGORITHM, code
        if use == Use.CLIENT:
            holder, long_code = Holder.ENTITY, demo.companies["e"].lei
        elif report.company.users.filter(username=code).exists():
            holder, long_code = Holder.PERSON, _national_id()
        short_codes.define(code=code, holder=holder, long_code=long_code, actor=user)


for days_ago in range(2, 58, 5):
    scene(days_ago=days_ago, at="17:00")(the_reports_go_out)


@scene(days_ago=1, at="12:40")
def a_broker_mistypes_a_clients_code(demo: Demo) -> None:
    demo.match(Market.TGE24)
    books = quoted_books().filter(market=Market.TGE24, phase=Phase.CONTINUOUS, holds={})
    book = books.exclude(instrument__code__in=demo.quiet.values()).exclude(reference_price=None)[0]
    broker = demo.companies["a"].users.get(email=CAST["a"].email("klienci"))
    assert book.reference_price
    for code in ("KL-001", "KL-002", "KL-020"):
        orders.enter_order(
            instrument=book.instrument,
            side=Side.BUY,
            price=round_to_grosz(book.reference_price * Decimal("0.93")),
            volume=2,
            account=Account.CLIENT,
            client_code=code,
            actor=broker,
        )
    demo.match(Market.TGE24)


@scene(days_ago=1, at="13:20")
def the_chair_reports_a_disturbance(demo: Demo) -> None:
    register.report_disturbance(
        started_at=timezone.now() - timedelta(minutes=25),
        description="Przez 12 minut dane rynkowe docierały z opóźnieniem. Wymieniono łącze.",
        actor=demo.users["chair"],
    )


@scene(minutes_ago=0)
def yesterdays_reports_wait(demo: Demo) -> None:
    demo.match()
    report_sessions()


def _national_id() -> str:
    """A PESEL of the nineteenth century, which belongs to nobody alive."""
    stem = f"998101{ShortCode.objects.count():04}"
    return f"PL{stem}{pesel.calc_check_digit(stem)}"
