from datetime import date

from brokers.selectors.history import who_could_trade
from brokers.services import extracts, keeping
from core.selectors import documents
from core.venues import Market, Venue
from membership.models import Admission
from tests.brokers.factories import make_broker
from tests.helpers import make_user, pdf_text, refused, warsaw
from tests.membership.standing_factories import suspend


def answer(user, company, day):
    day = date.fromisoformat(day)
    return [
        (extracts.clock(stint.start, day), extracts.clock(stint.end, day), len(stint.markets))
        for stint in who_could_trade(user, company, day)
    ]


def test_the_answer_follows_warsaw_days_to_the_second(company, officer, clock):
    broker = make_broker(company, Venue.OTF, since=warsaw("2027-01-12 00:30"))
    clock.move_to(warsaw("2027-01-14 00:00"))
    keeping.remove(broker.engagements.get(), reason="x", actor=officer)
    assert answer(officer, company, "2027-01-11") == []
    assert answer(officer, company, "2027-01-12") == [("00:30:00", "24:00:00", 3)]
    assert answer(officer, company, "2027-01-13") == [("00:00:00", "24:00:00", 3)]
    assert answer(officer, company, "2027-01-14") == []
    with refused("day_out_of_range"):
        answer(officer, company, "2027-01-15")


def test_a_broker_could_trade_only_where_the_member_was_admitted(company, officer):
    make_broker(company, Venue.OTF)
    for market, end in ((Market.RTPG, "09:15:01"), (Market.TGE24, "10:00")):
        Admission.objects.filter(market=market).update(effective_until=warsaw(f"2027-01-12 {end}"))
    assert answer(officer, company, "2027-01-12") == [
        ("00:00:00", "09:15:01", 3),
        ("09:15:01", "24:00:00", 2),
    ]


def test_nobody_could_trade_while_the_member_was_suspended(company, officer, clock):
    make_broker(company, Venue.OTF)
    suspend(company, Venue.OTF, last_day=date(2027, 1, 13))
    clock.move_to(warsaw("2027-01-14 08:00"))
    assert answer(officer, company, "2027-01-12") == [("00:00:00", "12:00:00", 3)]
    assert answer(officer, company, "2027-01-13") == []
    assert answer(officer, company, "2027-01-14") == [("00:00:00", "24:00:00", 3)]


def test_a_member_asks_only_about_itself(supervisor):
    assert answer(supervisor, None, "2027-01-12")
    with refused("forbidden"):
        answer(make_user(), supervisor.company, "2027-01-12")


def test_the_extract_is_a_numbered_pdf_that_stays_with_whoever_asked(hire, supervisor, auditor):
    hire(position="<b>")
    day = date(2027, 1, 12)
    document = extracts.issue_extract(company=supervisor.company, day=day, actor=auditor)
    text = pdf_text(document)
    expected = ("nr 1/2027", "Żaneta Łącka", "od 12:00:00", "makler nadzorujący", "P/1")
    assert [part for part in expected if part not in text] == []
    own = extracts.issue_extract(day=day, actor=supervisor)
    assert list(documents(supervisor)) == [own]
