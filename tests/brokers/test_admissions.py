from datetime import timedelta

import pytest
from django.utils import timezone

from brokers import selectors
from brokers.models import Access, Certificate
from brokers.services import keeping
from core.calendar import today
from core.models import Email, User
from core.venues import Market, Venue
from membership import signals
from membership.models import Account, Application
from tests.brokers.factories import make_broker, make_engagement, make_supervisor
from tests.helpers import SYSTEM, make_user, refused
from tests.membership.factories import make_member

TICK = timedelta(microseconds=1)
pytestmark = pytest.mark.usefixtures("db", "clock")


def listing(company, *brokers, own=(Market.TGE24,), client=()):
    application = Application.objects.create(
        company=company,
        venue=[*own, *client][0].venue,
        kind=Application.Kind.ADMISSION,
        own_account_markets=list(own),
        client_account_markets=list(client),
    )
    for number, changes in enumerate(brokers, 1):
        row = {
            "full_name": f"Makler {number}",
            "position": "Makler",
            "email": f"makler{number}@firma.example",
            "phone": "22 000 00 00",
            "is_supervising": number == 1,
            "licence_exemption": "own_account",
            "certificate_number": f"S/{number}",
            "exam_passed_on": today(),
        }
        application.brokers.create(**row | changes)
    return application


def obstacles(application):
    answers = signals.reviewing_people.send(Application, application=application)
    return " ".join(str(message) for _receiver, messages in answers for message in messages)


def grant(application, start=None):
    signals.admission_granted.send(
        Application,
        application=application,
        admissions=[],
        effective_from=start or timezone.now(),
        actor=SYSTEM,
    )


def test_a_granted_list_becomes_entries_and_invited_logins():
    representative = make_user(company=make_member())
    company, known = representative.company, {"email": representative.email.upper()}
    for market in (Market.TGE24, Market.RTPE):
        application = listing(company, known, {}, own=[market])
        assert not obstacles(application)
        grant(application)
    assert list(selectors.supervising_brokers(company, Venue.OTF)) == [representative]
    assert selectors.trading_authority(User.objects.get(full_name="Makler 2"), Venue.RIF_FUTURES)
    assert [mail.to for mail in Email.objects.all()] == ["makler2@firma.example"]
    assert Certificate.objects.get(number="S/2").venues == [Venue.RIF_FUTURES, Venue.OTF]


def test_contact_persons_are_entered_with_the_membership_and_are_no_brokers_on_rif():
    company = make_member()
    application = Application.objects.create(
        company=company, venue="rif_futures", kind="membership"
    )
    application.contacts.create(full_name="Makler 1", email="makler1@firma.example")
    assert not obstacles(application)
    membership = company.memberships.get(venue="rif_futures")
    signals.membership_granted.send(
        Application, application=application, membership=membership, actor=SYSTEM
    )
    assert selectors.contact_persons(company, "rif_futures").get().full_name == "Makler 1"
    Application.objects.update(state="granted")
    assert "contact person cannot also be a broker" in obstacles(listing(company, {}))
    assert not obstacles(listing(company, {}, own=[Market.RTPE]))


def test_brokers_trade_from_the_moment_that_the_admission_takes_effect(clock):
    start = timezone.now() + timedelta(days=3)
    grant(listing(make_member(), {}), start)
    broker = User.objects.get(full_name="Makler 1")
    clock.move_to(start - TICK)
    with refused("not_a_broker"):
        selectors.trading_authority(broker, Venue.RIF_FUTURES)
    clock.move_to(start)
    assert selectors.trading_authority(broker, Venue.RIF_FUTURES).is_supervising


def test_a_broker_whose_new_terms_lie_ahead_can_still_be_removed_at_once(clock, officer):
    company = make_member()
    broker, start = make_broker(company, Venue.RIF_FUTURES), timezone.now() + timedelta(days=3)
    grant(listing(company, {"full_name": broker.full_name, "email": broker.email}), start)
    assert not selectors.trading_authority(broker, Venue.RIF_FUTURES).is_supervising
    entry = keeping.remove(broker.engagements.get(), reason="x", actor=officer)
    assert not entry.authorisations.in_force()
    assert not entry.authorisations.in_force(start)


@pytest.mark.parametrize(
    ("brokers", "words"),
    [
        ([{"is_supervising": False}], "at least one supervising broker"),
        ([{"phone": ""}], "Makler 1: A supervising broker needs a telephone"),
        ([{}, {"licence_exemption": ""}], "Makler 2: On RIF a broker needs a KNF licence"),
        ([{}, {"certificate_number": "s/ 1"}], "same address, certificate or licence"),
        ([{"on_client_account": True}], "not admitted to trade on: client account"),
        ([{"exam_passed_on": "2027-01-13"}], "has not come yet"),
    ],
)
def test_a_list_that_the_register_would_refuse_is_named_before_filing(brokers, words):
    assert words in obstacles(listing(make_member(), *brokers))


def test_another_members_broker_stands_in_the_way_of_filing_and_of_granting():
    taken = make_engagement()
    application = listing(make_member(), {"full_name": taken.full_name, "email": taken.email})
    assert "acts for another member" in obstacles(application)
    with refused("other_member"):
        grant(application)


def test_a_wider_scope_needs_licences_and_a_broker_for_the_clients():
    supervisor = make_supervisor(make_member())
    found = obstacles(listing(supervisor.company, client=[Market.TGE24]))
    assert f"{supervisor.full_name}: In the new scope this broker needs a KNF licence" in found
    assert f"will trade on: {Account.CLIENT.label}" in found
    assert not obstacles(listing(supervisor.company, own=[Market.RTPG]))


def test_accesses_end_with_the_membership_of_their_venue(clock):
    company, end = make_member(), timezone.now() + timedelta(days=1)
    leaving, staying = make_broker(company, Venue.OTF), make_broker(company)
    company.memberships.filter(venue=Venue.OTF).update(effective_until=end)
    for moment, left in ((end - TICK, 2), (end, 0)):
        clock.move_to(moment)
        signals.standing_changed.send(None, company=company, venue=Venue.OTF, actor=SYSTEM)
        assert Access.objects.in_force().filter(venue=Venue.OTF).count() == left
    assert list(company.users.filter(is_active=False)) == [leaving]
    assert selectors.trading_authority(staying, Venue.RIF_FUTURES)
