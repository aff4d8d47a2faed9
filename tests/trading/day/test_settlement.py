import csv
from datetime import timedelta
from decimal import Decimal

from cancellations.services.requests import withdraw_request
from core.models import Document, FeedEvent
from core.services.documents import content_of
from instruments.models import DailyResult, IndexValue
from tests.cancellations.factories import filed_case
from tests.helpers import SYSTEM, api, browser, pdf_text, refused, warsaw
from tests.trading.factories import done, make_trade, make_trader, open_instrument, place
from trading import signals, tasks
from trading.models import Session
from trading.selectors.positions import open_interest
from trading.services import exchange, publication, settlement


def result(day=12):
    return DailyResult.objects.get(day__day=day)


def price(day=12):
    return str(result(day).settlement_price), result(day).settlement_method


def cleared():
    text = content_of(Session.objects.get(day__day=12).clearing_file).decode()
    return list(csv.DictReader(text.splitlines()))


def test_the_settlement_price_is_weighted_by_volume_and_rounds_half_up(future, buyer, seller, at):
    make_trade(future, "400.00", 3, buyer=buyer, seller=seller)
    make_trade(future, "400.02", 1, buyer=seller, seller=buyer)
    at("14:00")
    assert price() == ("400.01", "trades")
    assert (result().volume, result().open_interest) == (4, 2)
    assert result().value == Decimal("1600.02") * 743


def test_with_no_trade_it_is_the_closing_middle_and_else_the_last_one(future, buyer, seller, at):
    place(buyer, future, "buy", "401.00")
    place(seller, future, "sell", "404.01")
    at("2027-01-13 09:00")
    at("2027-01-13 14:00")
    assert (price(12), price(13)) == (("402.51", "mid"), ("402.51", "previous"))


def test_tgeeua_is_the_weighted_price_and_ignores_quotes(db, buyer, seller, at):
    eua = open_instrument("C_EUA-20", "300.00")
    make_trade(eua, "310.00", 100, buyer=buyer, seller=seller)
    make_trade(eua, "300.00", 300, buyer=buyer, seller=seller)
    at("2027-01-13 12:00")
    place(buyer, eua, "buy", "290.00")
    place(seller, eua, "sell", "295.00")
    at("2027-01-13 14:00")
    assert [str(each.value) for each in IndexValue.objects.all()] == ["302.50", "302.50"]


def test_each_member_gets_its_own_confirmation_without_the_other_side(future, buyer, seller, at):
    trade = make_trade(future, "401.00", 2, buyer=buyer, seller=seller)
    at("14:00")
    pdf, sheet = Document.objects.filter(company=buyer.company).order_by("id")
    text = pdf_text(pdf)
    assert trade.number in text
    assert "595 886,00" in text
    assert seller.company.name not in text
    assert ";401,00;2;1486;595886,00;" in content_of(sheet).decode()
    listed = api(buyer).get("/api/v1/confirmations/").json()["results"]
    assert {each["id"] for each in listed} == {pdf.pk, sheet.pk}
    assert browser(seller).get(sheet.get_absolute_url()).status_code == 404


def test_an_open_case_holds_the_hand_over(future, buyer, seller, clearing, clock, at):
    at("13:55")
    trade = make_trade(future, buyer=buyer, seller=seller)
    case = filed_case(trade)
    at("14:45")
    with refused("too_early"):
        settlement.hand_over(Session.objects.get(), actor=SYSTEM)
    at("14:46")
    tasks.finish_sessions()
    with refused("hand_over_held"):
        settlement.hand_over(Session.objects.get(), actor=SYSTEM)
    withdraw_request(case, actor=buyer)
    heard = []

    def listen(session, **kwargs):
        heard.append(session.state)

    signals.session_final.connect(listen)
    tasks.finish_sessions()
    tasks.finish_sessions()
    signals.session_final.disconnect(listen)
    assert heard == ["handed_over"]
    [row] = cleared()
    assert (row["trade"], row["buyer"]) == (trade.number, buyer.company.code)
    url = api(clearing).get("/api/v1/sessions/").json()["results"][0]["clearing_file"]
    assert (api(clearing).get(url).status_code, api(buyer).get(url).status_code) == (200, 404)


def test_a_cancellation_after_the_close_corrects_all_that_followed(future, buyer, seller, at):
    kept = make_trade(future, "400.00", 1, buyer=buyer, seller=seller)
    wrong = make_trade(future, "410.00", 9, buyer=buyer, seller=seller)
    at("2027-01-13 09:00")
    at("2027-01-13 14:00")
    tasks.finish_sessions()
    assert (price(13)[0], result(13).open_interest, len(cleared())) == ("409.00", 10, 2)
    done(exchange.cancel_trades([wrong], actor=SYSTEM))
    assert (price(12)[0], price(13)[0], result(13).open_interest) == ("400.00", "400.00", 1)
    assert [(row["trade"], row["revision"]) for row in cleared()] == [(kept.number, "2")]
    latest = Document.objects.filter(company=buyer.company, kind="trade_confirmation_csv").first()
    assert "wersja 2" in latest.title
    issued = Document.objects.filter(kind="trade_confirmation").order_by("id")
    assert [each.facts["number"] for each in issued] == [f"PT/TGE24/{n}/2027" for n in (1, 2, 3, 4)]


def test_an_excluded_trade_leaves_the_price_but_not_the_volume(future, buyer, seller, at):
    make_trade(future, "400.00", buyer=buyer, seller=seller)
    wrong = make_trade(future, "410.00", buyer=buyer, seller=seller)
    at("14:05")
    exchange.exclude_from_settlement([wrong], actor=SYSTEM)
    assert (price()[0], result().volume) == ("400.00", 2)


def test_results_that_failed_at_the_close_are_made_up_by_the_sweep(future, at, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(settlement.session_papers, "confirm_trades", None)
        at("14:00")
    assert not DailyResult.objects.exists()
    tasks.finish_sessions()
    assert price() == ("400.00", "previous")


def test_open_interest_leaves_out_later_days_and_cancelled_trades(future, buyer, seller):
    day = make_trade(future, volume=5, buyer=buyer, seller=seller).day
    back = make_trade(future, volume=2, buyer=seller, seller=buyer)
    assert open_interest([future], day)[future.pk] == 3
    assert open_interest([future], day - timedelta(days=1))[future.pk] == 0
    done(exchange.cancel_trades([back], actor=SYSTEM))
    assert open_interest([future], day)[future.pk] == 5


def test_a_member_sees_only_its_own_positions(future, buyer, seller, clearing):
    make_trade(future, "400.00", 3, buyer=buyer, seller=seller)

    def nets(user):
        return [each["net"] for each in api(user).get("/api/v1/positions/").json()["results"]]

    assert (nets(seller), nets(make_trader()), nets(clearing)) == ([-3], [], [3, -3])
    page = browser(seller).get("/positions/").text
    assert future.code in page
    assert buyer.company.name not in page


def test_delayed_publication_hides_the_session_until_its_time(future, buyer, board, chair, at):
    trade = make_trade(future, buyer=buyer)
    session = Session.objects.get()
    terms = {"reason": "Weryfikacja.", "until": warsaw("2027-01-12 16:00")}
    with refused("forbidden"):
        publication.delay_publication(session, actor=chair, **terms)
    publication.delay_publication(session, actor=board, **terms)

    def shown():
        tasks.resume_publication()
        routes = ("results", "trades", "quotes")
        download = browser().get(f"/sessions/{session.pk}/trades.csv")
        return [
            *(bool(api().get(f"/api/v1/public/{name}/").json()["results"]) for name in routes),
            trade.number in browser().get(session.get_absolute_url()).text,
            trade.number.encode() in b"".join(download),
            FeedEvent.objects.filter(kind="market.results").exists(),
        ]

    at("16:00")
    assert not any(shown())
    at("16:00:01")
    assert all(shown())


def test_the_public_downloads_results_and_trades_with_no_party(future, buyer, seller, at):
    make_trade(future, "401.50", buyer=buyer, seller=seller)
    at("14:00")
    session = Session.objects.get()
    for url in ("/api/v1/public/results/file/", "/api/v1/public/trades/file/"):
        text = b"".join(api().get(url, {"day": "2027-01-12"})).decode()
        assert f"{future.code};401,50" in text
        assert buyer.company.name not in text
    assert browser().get(f"/sessions/{session.pk}/results.xlsx").content.startswith(b"PK")
    assert buyer.company.name not in browser(seller).get(session.get_absolute_url()).text
    for page in ("/sessions/", "/hours/"):
        assert "TGe24" in browser().get(page).text
