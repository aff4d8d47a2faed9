from datetime import timedelta

import pytest
from django.db import DatabaseError, IntegrityError, transaction
from django.utils import timezone

from brokers import selectors
from brokers.models import Access, Authorisation, Engagement
from brokers.services import keeping
from core.errors import Refusal
from core.models import AuditEntry, Email, Notice
from core.services import logins
from core.ui import navigation
from core.venues import Venue
from membership.models import Account, Membership
from tests.brokers.factories import make_broker, make_engagement, make_supervisor
from tests.helpers import api, at_once, browser, make_company, make_user, refused
from tests.membership.factories import make_member

TICK = timedelta(microseconds=1)


def entry_of(user):
    return user.engagements.get()


def tasks(user):
    labels = [str(task.label) for task in navigation.tasks_of(user)]
    return [label for label in labels if "has no" in label and "for delivery" not in label]


def test_a_new_broker_is_invited_to_a_personal_login_and_may_trade(hire, supervisor):
    entry = hire()
    assert not entry.user.has_usable_password()
    assert Email.objects.filter(to="zaneta@firma.example").count() == 1
    assert not selectors.trading_authority(entry.user, Venue.OTF).manages_all_orders
    assert AuditEntry.objects.filter(action="authorisation.begin", user=supervisor).count() == 2
    with refused("already_broker"):
        hire()


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"certificate_number": "P/2"}, "no_certificate"),
        ({"full_name": "Ktoś Inny"}, "other_person"),
        ({"is_qualified": False}, "no_statement"),
        ({"knf_licence_number": " "}, "no_licence"),
        ({"knf_licence_number": "", "licence_exemption": "foreign_firm"}, "wrong_exemption"),
        ({"accounts": ["client"]}, "account_not_admitted"),
        ({"accounts": []}, "no_account"),
        ({"is_supervising": True}, "no_telephone"),
    ],
)
def test_a_broker_who_fails_a_condition_leaves_no_trace(hire, changes, code):
    with refused(code):
        hire(**changes)
    assert not Email.objects.exists()
    assert hire(full_name="LACKA zaneta")


def test_the_otf_asks_for_no_knf_licence(hire):
    assert hire(venues=[Venue.OTF], knf_licence_number="")


def test_the_own_account_exemption_is_only_for_a_member_with_no_clients(hire, officer):
    exempt = {"knf_licence_number": "", "licence_exemption": "own_account"}
    with refused("wrong_exemption"):
        hire(company=make_member(accounts=list(Account)), actor=officer, **exempt)
    assert hire(**exempt)


def test_a_foreign_investment_firms_broker_needs_no_licence(hire, officer):
    firm = make_member(accounts=list(Account))
    Membership.objects.filter(company=firm).update(category="foreign_investment_firm")
    assert hire(
        company=firm, actor=officer, knf_licence_number="", licence_exemption="foreign_firm"
    )


def test_on_the_otf_a_broker_has_one_account_and_on_rif_may_have_both(hire, officer):
    both = {"company": make_member(accounts=list(Account)), "accounts": Account.values}
    with refused("both_accounts"):
        hire(venues=[Venue.OTF], actor=officer, **both)
    assert hire(venues=[Venue.RIF_FUTURES], actor=officer, **both)
    with pytest.raises(IntegrityError, match="one_account_on_the_otf"):
        make_broker(None, Venue.OTF, accounts=list(Account))


def test_a_company_that_is_not_on_the_venue_gets_no_broker_there(hire, officer):
    with refused("not_a_member"):
        hire(company=make_company(), actor=officer)


def test_a_broker_moves_to_another_member_only_after_leaving_the_first(hire, supervisor, clock):
    entry, rival = hire(), make_supervisor()
    for address in ("zaneta@firma.example", "zaneta@rywal.example"):
        with refused("other_member") as caught:
            hire(actor=rival, email=address)
        assert supervisor.company.name not in str(caught.value)
    clock.shift(60)
    keeping.remove(entry, reason="Odejście", actor=supervisor)
    moved = hire(actor=rival)
    assert moved.person == entry.person
    assert moved.user.username == "zaneta@firma.example/2"


def test_the_database_holds_one_member_per_broker_at_any_moment(supervisor):
    entry, stranger, now = entry_of(supervisor), make_user(), timezone.now()
    Engagement.objects.filter(pk=entry.pk).update(effective_until=now)
    second = {"person": entry.person, "company": stranger.company, "user": stranger}
    with pytest.raises(IntegrityError, match="one_member_per_person"), transaction.atomic():
        Engagement.objects.create(effective_from=now - TICK, **second)
    Engagement.objects.create(effective_from=now, **second)


@pytest.mark.django_db(transaction=True)
def test_of_two_members_that_add_one_broker_at_once_one_succeeds(hire):
    rival = make_supervisor()
    results = at_once(hire, lambda: hire(actor=rival, email="zaneta@rywal.example"))
    assert [each.code for each in results if isinstance(each, Refusal)] == ["other_member"]


def test_only_the_venues_supervisor_a_representative_or_an_officer_keeps_the_list(
    hire, company, board
):
    for actor in (make_broker(company), make_supervisor(company, Venue.OTF), make_supervisor()):
        with refused("not_supervising"):
            hire(company=company, actor=actor)
    with refused("forbidden"):
        hire(company=company, actor=board)
    entry = hire(actor=make_user(company=company))
    with refused("not_supervising"):
        keeping.remove(entry, reason="x", actor=make_supervisor(company, Venue.OTF))


def test_ending_the_last_authorisation_ends_sessions_and_tokens_at_once(hire, supervisor, clock):
    entry = hire()
    session, program = browser(entry.user), api(entry.user)
    clock.shift(60)
    keeping.end_duty(entry, venue=Venue.OTF, duty="broker", reason="x", actor=supervisor)
    with refused("not_a_broker"):
        selectors.trading_authority(entry.user, Venue.OTF)
    assert selectors.trading_authority(entry.user, Venue.RIF_FUTURES)
    assert session.get("/brokers/").status_code == 200
    assert program.get("/api/v1/trainings/").status_code == 200
    with refused("not_held"):
        keeping.end_duty(entry, venue=Venue.OTF, duty="broker", reason="x", actor=supervisor)
    keeping.end_duty(entry, venue=Venue.RIF_FUTURES, duty="broker", reason="x", actor=supervisor)
    assert session.get("/brokers/").status_code == 302
    assert program.get("/api/v1/trainings/").status_code == 401
    with refused("not_listed"):
        keeping.remove(entry, reason="x", actor=supervisor)


def test_a_representative_keeps_the_login_but_loses_trading_and_tokens(supervisor, company):
    representative = make_broker(company, is_representative=True)
    program = api(representative)
    keeping.remove(entry_of(representative), reason="x", actor=supervisor)
    assert program.get("/api/v1/trainings/").status_code == 401
    assert browser(representative).get("/brokers/").status_code == 200
    with refused("not_a_broker"):
        selectors.trading_authority(representative, Venue.OTF)


def test_new_terms_begin_a_new_authorisation_on_the_same_access(hire, supervisor, terms, clock):
    entry = hire(venues=[Venue.OTF])
    clock.shift(60)
    promoted = terms | {"venues": [Venue.OTF], "level": "trade_manager"}
    keeping.authorise(entry, actor=supervisor, **promoted)
    keeping.authorise(entry, actor=supervisor, **promoted)
    rows = entry.authorisations
    assert rows.in_force(timezone.now() - TICK).get().level == "trader"
    assert rows.in_force().get().level == "trade_manager"
    assert (rows.count(), entry.accesses.count()) == (2, 1)


def test_history_cannot_be_rewritten(hire, supervisor, clock):
    entry = hire()
    with pytest.raises(DatabaseError, match="history"), transaction.atomic():
        Authorisation.objects.filter(engagement=entry).update(is_supervising=True)
    clock.shift(60)
    keeping.remove(entry, reason="x", actor=supervisor)
    with pytest.raises(DatabaseError, match="history"), transaction.atomic():
        Access.objects.filter(engagement=entry).update(effective_until=None)


def test_the_last_supervisor_goes_only_knowingly_and_the_exchange_is_told(
    supervisor, hire, officer
):
    representative = make_user(company=supervisor.company)
    ending = {"venue": Venue.OTF, "duty": "broker", "reason": "x", "actor": representative}
    with refused("last_supervisor"):
        keeping.end_duty(entry_of(supervisor), **ending)
    assert not tasks(officer)
    keeping.end_duty(entry_of(supervisor), even_if_last=True, **ending)
    told = Notice.objects.filter(kind="register.no_supervisor")
    assert set(told.values_list("role", "company")) == {
        ("officer", None),
        ("", supervisor.company_id),
    }
    expected = [f"{supervisor.company} has no supervising broker on: OTF"]
    assert tasks(officer) == tasks(representative) == expected
    hire(is_supervising=True, mobile="600 000 000", actor=representative)
    assert not tasks(officer)


def test_the_last_supervisor_cannot_be_demoted_unnoticed(supervisor):
    entry = entry_of(supervisor)
    plain = {"certificate_number": f"T/{entry.person_id}", "is_qualified": True}
    with refused("last_supervisor"):
        keeping.authorise(entry, venues=[Venue.OTF], actor=supervisor, **plain)
    make_supervisor(supervisor.company)
    keeping.authorise(entry, venues=[Venue.OTF], actor=supervisor, **plain)
    assert not Notice.objects.exists()


def test_a_supervisor_whose_login_was_blocked_counts_as_missing(supervisor, officer, administrator):
    logins.block_login(supervisor, actor=administrator)
    assert len(tasks(officer)) == 3


def test_a_supervisor_keeps_a_telephone(supervisor):
    with refused("no_telephone"):
        keeping.change_details(entry_of(supervisor), actor=supervisor)
    assert keeping.change_details(entry_of(supervisor), mobile="600", actor=supervisor).phone == ""


def test_losing_the_last_contact_person_is_reported(supervisor, officer):
    contact = selectors.contact_persons(supervisor.company).get()
    keeping.remove(entry_of(contact), reason="x", actor=supervisor)
    assert Notice.objects.filter(kind="register.no_contact", role="officer").count() == 3


def test_on_rif_a_contact_person_is_not_a_broker(hire, supervisor):
    entry = hire()
    keeping.appoint(
        entry, venues=[Venue.OTF, Venue.RIF_ALLOWANCES], duty="contact", actor=supervisor
    )
    with refused("contact_is_broker"):
        keeping.appoint(entry, venues=[Venue.RIF_FUTURES], duty="contact", actor=supervisor)
    with refused("contact_is_broker"):
        hire(venues=[Venue.RIF_ALLOWANCES])


def test_a_contact_person_acts_for_one_member(supervisor):
    other = make_engagement()
    who = {"full_name": other.full_name, "email": other.email.upper()}
    with refused("other_member"):
        keeping.add_person(venues=[Venue.OTF], duty="contact", actor=supervisor, **who)


@pytest.mark.parametrize("kind", ["viewer", "technical", "mifid"])
def test_other_accesses_give_a_login_that_cannot_trade(supervisor, kind):
    entry = keeping.add_person(
        full_name="Jan Widz", email="jan@firma.example", venues=["otf"], duty=kind, actor=supervisor
    )
    assert selectors.has_access(entry.user, kind, venue=Venue.OTF)
    assert not selectors.has_access(entry.user, kind, venue=Venue.RIF_FUTURES)
    with refused("not_a_broker"):
        selectors.trading_authority(entry.user, Venue.OTF)


def test_only_an_officer_changes_a_name(hire, supervisor, officer):
    entry = hire()
    with refused("forbidden"):
        keeping.rename(entry, full_name="Żaneta Nowa", actor=supervisor)
    entry = keeping.rename(entry, full_name="Żaneta Nowa", actor=officer)
    entry.refresh_from_db()
    assert {entry.full_name, entry.person.full_name, entry.user.full_name} == {"Żaneta Nowa"}


def test_an_invitation_is_repeated_only_until_a_password_is_set(hire, supervisor):
    entry = keeping.invite_again(hire(), actor=supervisor)
    assert Email.objects.filter(to=entry.email).count() == 2
    logins.set_password(entry.user, password="x", by_email_link=True, actor=entry.user)
    with refused("not_invited"):
        keeping.invite_again(entry, actor=supervisor)
