from decimal import Decimal

import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from core.models import Notice, Resolution
from core.roles import Role
from instruments.models import Instrument
from tests.helpers import SYSTEM, api, browser, make_user, pdf_text, refused, task_labels
from tests.instruments.factories import listed_instrument
from tests.trading.factories import done, open_instrument, place, send
from tests.trading.maker_factories import make_agreement, propose, representative_of
from trading.matcher import drain
from trading.models import MakerAgreement, MarketState
from trading.services import makers, orders
from trading.tasks import end_former_members_agreements
from trading.verification import verify_market

AGREEMENTS = "/api/v1/maker-agreements/"


def quote(broker, instrument, side="sell", price="402.00"):
    return place(broker, instrument, side, price, 5, market_maker=True)


def test_quoting_starts_only_once_the_clearing_house_confirms(future, seller, board, clearing):
    agreement = propose(seller, future)
    assert "market-making proposal" in task_labels(board)
    with refused("wrong_state"):
        makers.confirm_accounts(agreement, actor=clearing, accounts="AN-1")
    makers.conclude(agreement, actor=board)
    assert "market-making accounts" in task_labels(clearing)
    with refused("not_market_maker"):
        quote(seller, future)
    with refused("forbidden"):
        makers.confirm_accounts(agreement, actor=board, accounts="AN-1")
    makers.confirm_accounts(agreement, actor=clearing, accounts="AN-1")
    assert quote(seller, future).market_maker


def test_the_flag_holds_only_for_the_agreements_member_and_series(future, seller, buyer, board):
    other = open_instrument("F_TGe24_M-04-27")
    agreement = make_agreement(seller, future)
    for broker, instrument in ((buyer, future), (seller, other)):
        with refused("not_market_maker"):
            quote(broker, instrument)
    makers.extend(agreement, actor=board, instruments=[other])
    assert quote(seller, other).is_live


def test_an_order_with_neither_mark_asks_no_register(future, seller):
    make_agreement(seller, future)
    drain(future.market)
    with CaptureQueriesContext(connection) as queries:
        done(send(seller, future, "sell", "400.00"))
    asked = " ".join(query["sql"] for query in queries)
    assert not any(table in asked for table in ("trading_algorithm", "trading_makeragreement"))


def test_a_market_maker_may_not_cross_itself_even_without_the_flag(future, seller, board):
    other = open_instrument("F_TGe24_M-04-27")
    agreement = make_agreement(seller, future)
    for instrument in (future, other):
        place(seller, instrument, "sell", "400.00")
    assert MarketState.objects.get(pk=future.market).makers == [[seller.company_id, future.code]]
    with refused("self_trade"):
        place(seller, future, "buy", "400.00")
    assert place(seller, other, "buy", "400.00").state == "filled"
    makers.suspend(agreement, actor=board, reason="Checks")
    assert place(seller, future, "buy", "400.00").state == "filled"
    assert verify_market(future.market).trades == 2


def test_a_suspension_removes_the_quotes_until_the_agreement_resumes(future, seller, board):
    agreement = make_agreement(seller, future)
    flagged, plain = quote(seller, future), place(seller, future, "sell", "405.00")
    makers.suspend(agreement, actor=board, reason="Checks")
    with refused("not_market_maker"):
        orders.change_order(flagged, actor=seller, price=Decimal("403.00"))
    drain(future.market)
    assert list(seller.company.orders.live()) == [plain]
    makers.resume(agreement, actor=board, reason="All is well")
    assert quote(seller, future).is_live


def test_each_turn_goes_to_the_public_and_to_knf_but_reasons_stay_private(future, seller, board):
    agreement = make_agreement(seller, future)
    makers.suspend(agreement, actor=board, reason="Tajny powód")
    makers.terminate(agreement, actor=board, ground="breach", reason="Tajny powód")
    kinds = ["terminated", "suspended", "started", "concluded"]
    told = Notice.objects.about(agreement)
    public, to_knf = told.filter(is_public=True), told.filter(role=Role.KNF)
    for notices in (public, to_knf):
        assert [each.kind.partition(".")[2] for each in notices] == kinds
    assert "Tajny powód" in to_knf[0].body
    assert not any("Tajny" in each.body for each in public)
    assert [each.is_public for each in Resolution.objects.about(agreement)] == [False, False]
    with refused("wrong_state"):
        makers.terminate(agreement, actor=board, ground="breach", reason="Again")


def test_the_public_list_has_the_binding_agreements(future, seller, buyer):
    agreement = make_agreement(seller, future)
    propose(buyer, future)
    [row] = api().get("/api/v1/public/market-makers/").json()["results"]
    assert (row["name"], row["instruments"]) == (seller.company.name, [future.code])
    page = browser().get("/market-makers/").text
    assert seller.company.name in page
    assert buyer.company.name not in page
    makers.give_notice(agreement, actor=representative_of(seller), reason="We stop")
    assert api().get("/api/v1/public/market-makers/").json()["results"] == []


def test_the_agreement_is_in_writing_and_its_terms_never_change(future, seller):
    agreement = make_agreement(seller, future)
    text = pdf_text(agreement.document)
    for part in ("AR/1/2027", seller.company.name, future.code, "4,00 PLN", "50%"):
        assert part in text
    with pytest.raises(DatabaseError), transaction.atomic():
        MakerAgreement.objects.update(max_spread=9)


def test_a_faulty_proposal_is_refused(future, seller):
    power = listed_instrument("BASE_M-03-27")
    for code, instruments, terms in [
        ("one_market", [future, power], {}),
        ("one_market", [], {}),
        ("invalid_max_spread", [future], {"max_spread": Decimal(0)}),
        ("invalid_min_volume", [future], {"min_volume": 0}),
        ("invalid_required_percent", [future], {"required_percent": 101}),
        ("close_links", [power], {"has_no_close_links": False}),
    ]:
        with refused(code):
            propose(seller, *instruments, **terms)
    with refused("not_admitted"):
        propose(make_user(), future)
    propose(seller, future, has_no_close_links=False)
    with refused("already_covered"):
        propose(seller, future)


def test_an_agreement_ends_with_the_membership(future, seller, buyer):
    ended, kept = make_agreement(seller, future), make_agreement(buyer, future)
    seller.company.memberships.update(effective_until=timezone.now())
    for _ in range(2):
        end_former_members_agreements()
    assert [each.events.last().kind for each in (ended, kept)] == ["terminated", "started"]


def test_the_board_is_told_when_an_agreement_has_no_series_left(future, seller, board):
    make_agreement(seller, future)
    assert "no longer trade" not in task_labels(board)
    Instrument.objects.update(state=Instrument.State.EXPIRED)
    assert "no longer trade" in task_labels(board)


def test_an_agreement_goes_through_its_life_in_the_api(future, seller, buyer, board, clearing):
    body = {"instruments": [future.code], "min_volume": 5, "max_spread": "4.00"}
    body["required_percent"] = 60
    assert api(seller).post(AGREEMENTS, body).status_code == 403
    representative = representative_of(seller)
    url = f"{AGREEMENTS}{api(representative).post(AGREEMENTS, body).json()['id']}/"
    assert api(buyer).get(url).status_code == 404
    assert api(representative).post(f"{url}conclude/").status_code == 403
    later = listed_instrument("F_TGe24_M-04-27")
    for user, step, given, state in [
        (board, "conclude", {}, "concluded"),
        (clearing, "confirm-accounts", {"accounts": "AN-7"}, "in_force"),
        (board, "extend", {"instruments": [later.code]}, "in_force"),
        (board, "suspend", {"reason": "Checks"}, "suspended"),
        (board, "resume", {"reason": "Done"}, "in_force"),
        (representative, "give-notice", {"reason": "We stop"}, "terminated"),
    ]:
        reply = api(user).post(f"{url}{step}/", given).json()
        assert reply["state"] == state
    assert (reply["instruments"], reply["has_discount"]) == ([future.code, later.code], True)


def test_an_agreement_goes_through_its_life_in_the_pages(future, seller, buyer, board, clearing):
    form = {"instruments": future.code, "min_volume": 5, "max_spread": "4,50"}
    member = browser(representative_of(seller))
    page = member.post("/market-making/propose/", form | {"required_percent": 60}).url
    agreement = MakerAgreement.objects.get(max_spread=Decimal("4.50"))
    assert browser(buyer).get(page).status_code == 404
    url = f"/admin/trading/makeragreement/{agreement.pk}/"
    browser(board).post(f"{url}conclude/", {})
    browser(clearing).post(f"{url}confirm-accounts/", {"accounts": "AN-7"})
    assert "AN-7" in member.get(page).text
    assert future.code in browser(clearing).get("/admin/trading/makeragreement/").text
    browser(board).post(f"{url}terminate/", {"ground": "safety", "reason": "Ryzyko"})
    agreement.refresh_from_db()
    assert (agreement.state, agreement.has_discount) == ("terminated", False)


def test_a_proposal_is_declined_by_the_board_or_its_own_member(future, seller, buyer, board):
    proposal = propose(seller, future)
    with refused("forbidden"):
        makers.decline(proposal, actor=representative_of(buyer), reason="No")
    makers.decline(proposal, actor=representative_of(seller), reason="Mistake")
    second = makers.decline(propose(seller, future), actor=board, reason="Too wide")
    with refused("wrong_state"):
        makers.confirm_accounts(second, actor=SYSTEM, accounts="AN-1")
    assert not Notice.objects.filter(is_public=True, kind__startswith="market_maker").exists()
