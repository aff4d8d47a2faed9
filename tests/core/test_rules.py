from datetime import date, timedelta
from decimal import Decimal

import pytest

from core.models import Document, Notice, Resolution
from core.rules import PARAMETERS, Parameter, Rule
from core.services import resolutions, rulebook
from core.venues import Market, Venue
from tests.helpers import api, browser, pdf_text, refused, warsaw


@pytest.fixture
def fee():
    rules = {
        Venue.OTF: Rule(Decimal("0.08"), "OTF annex", sample=True, cut_notice_days=7),
        Market.RTPG: Rule(Decimal("0.06"), "OTF annex"),
    }
    yield Parameter("test_fee", "Test fee", Decimal, rules, maximum=100)
    del PARAMETERS["test_fee"]


def amend(actor, value, first_day, **more):
    terms = {"parameter": "test_fee", "scope": "otf", "value": value, "first_day": first_day}
    return rulebook.draft_amendment(actor=actor, **terms | more)


def test_a_market_with_no_rule_of_its_own_follows_its_venue(fee):
    assert (fee.founding("rtpe"), fee.founding("rtpg")) == (Decimal("0.08"), Decimal("0.06"))
    assert not fee.applies_to(Market.EUA)


def test_an_amendment_holds_from_midnight_in_warsaw_and_not_before(fee, clock, finance, board):
    draft = amend(finance, "0,10", date(2027, 1, 26))
    assert fee.at("otf", warsaw("2027-02-01 12:00")) == Decimal("0.08")

    resolutions.adopt(draft, actor=board)

    assert fee.at("rtpe", warsaw("2027-01-25 23:59:59.999")) == Decimal("0.08")
    assert fee.at("rtpe", warsaw("2027-01-26 00:00")) == Decimal("0.10")
    assert fee.at("rtpg", warsaw("2027-01-26 00:00")) == Decimal("0.06")
    assert Notice.objects.filter(is_public=True).count() == 1
    assert "wynosi 0,10" in pdf_text(Document.objects.get(is_public=True))


def test_the_earlier_value_returns_after_a_temporary_change(fee, clock, finance, board):
    resolutions.adopt(
        amend(finance, "0", date(2027, 2, 1), last_day=date(2027, 2, 28)), actor=board
    )

    assert fee.at("otf", warsaw("2027-02-28 23:59:59")) == 0
    assert fee.at("otf", warsaw("2027-03-01 00:00")) == Decimal("0.08")


@pytest.mark.parametrize(("value", "days"), [("0.09", 14), ("0.07", 7)])
def test_the_notice_period_is_enforced_and_is_shorter_for_a_cut(fee, clock, finance, value, days):
    earliest = date(2027, 1, 12) + timedelta(days=days)
    with refused("notice_period"):
        amend(finance, value, earliest - timedelta(days=1))
    assert amend(finance, value, earliest).state == "draft"


def test_the_notice_runs_from_the_adoption_not_from_the_draft(fee, clock, finance, board):
    draft = amend(finance, "0.09", date(2027, 1, 26))
    clock.shift(timedelta(days=1))
    with refused("notice_period"):
        resolutions.adopt(draft, actor=board)


@pytest.mark.parametrize("value", ["", "dużo", "-1", "101", "NaN"])
def test_a_value_that_the_rule_cannot_take_is_refused(fee, clock, finance, value):
    with refused("invalid_value"):
        amend(finance, value, date(2027, 3, 1))


def test_the_supervisory_board_changes_a_rulebook_and_the_board_only_cuts_a_fee(
    clock, finance, board, council
):
    def amend_fee(value):
        return amend(finance, value, date(2027, 3, 1), parameter="fees.trade", scope="rtpe")

    rise, stale_cut = amend_fee("0.09"), amend_fee("0.07")
    with refused("forbidden"):
        resolutions.adopt(rise, actor=board)
    resolutions.adopt(amend_fee("0.05"), actor=board)
    with refused("other_body"):
        resolutions.adopt(stale_cut, actor=board)

    assert resolutions.adopt(rise, actor=council).number.startswith("RN/")
    assert PARAMETERS["fees.trade"].at("rtpe", warsaw("2027-03-01 00:00")) == Decimal("0.09")


def test_rifs_rulebook_changes_only_with_knfs_consent(clock, finance):
    body = {"parameter": "fees.trade", "scope": "eua", "value": "0.2", "first_day": "2027-03-01"}
    assert api(finance).post("/api/v1/amendments/", body).json()["code"] == "knf_consent_required"

    api(finance).post("/api/v1/amendments/", body | {"knf_consent": "DRK/1/2027"})

    draft = Resolution.objects.get()
    assert (draft.body, "DRK/1/2027" in draft.provisions[-1]) == ("council", True)


def test_staff_draft_an_amendment_in_the_admin_and_through_the_api(fee, clock, finance, auditor):
    form = {"rule": "test_fee:otf", "value": "0,5", "first_day": "2027-03-01"}
    body = {"parameter": "test_fee", "scope": "otf", "value": "0.5", "first_day": "2027-03-01"}

    assert browser(finance).post("/admin/core/amendment/draft/", form).status_code == 302
    assert api(finance).post("/api/v1/amendments/", body).status_code == 201
    assert api(auditor).post("/api/v1/amendments/", body).status_code == 403
    unknown = api(finance).post("/api/v1/amendments/", body | {"scope": "eua"})
    assert unknown.json()["code"] == "unknown_rule"
    assert [draft.terms["value"] for draft in Resolution.objects.all()] == ["0.5", "0.5"]


def test_anyone_reads_the_rules_in_force_with_samples_marked(fee, db):
    listed = api().get("/api/v1/public/rules/").json()["results"]

    ours = [
        (r["scope"], r["value"], r["is_sample"]) for r in listed if r["parameter"] == "test_fee"
    ]
    assert ours == [("otf", "0.08", True), ("rtpg", "0.06", False)]
    assert "Test fee" in browser().get("/rules/").text


def test_the_rules_are_searched_by_any_words_of_their_name_scope_or_basis(db):
    client = browser()
    client.cookies["django_language"] = "pl"

    found = client.get("/rules/", {"q": "WIDELKI statyczne otf"}).context["section"].data["rows"]
    assert 0 < len(found) < 10
    assert "Brak pasujących wyników" in client.get("/rules/", {"q": "widełki (x"}).text
