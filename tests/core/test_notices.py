from datetime import timedelta
from unittest import mock

import pytest
from django.core import mail
from django.db import transaction
from django.utils.translation import gettext_lazy

from core import feed, tasks
from core.models import Email, FeedEvent
from core.roles import Role
from core.services import notices
from core.text import verbatim
from tests.helpers import api, at_once, browser, make_user

TITLE = gettext_lazy("Set your password")


def test_a_company_is_told_in_each_readers_language(db):
    polish = make_user()
    english = make_user(company=polish.company, language="en")
    make_user(company=polish.company, is_representative=False)

    notices.tell_company(polish.company, "test", TITLE, link="/rules/")
    tasks.send_emails()
    tasks.send_emails()

    assert sorted((m.subject, *m.to) for m in mail.outbox) == [
        ("Set your password", english.email),
        ("Ustaw hasło", polish.email),
    ]
    assert "/rules/" in mail.outbox[0].body


def test_a_message_in_one_language_is_a_programming_error(db):
    with pytest.raises(TypeError):
        notices.publish("test", "Already translated")


def test_a_rollback_sends_nothing(db):
    company = make_user().company
    with transaction.atomic():
        notices.tell_company(company, "test", TITLE)
        transaction.set_rollback(True)

    tasks.send_emails()

    assert mail.outbox == []


def test_an_email_that_fails_is_sent_later(db, clock):
    notices.tell_company(make_user().company, "test", verbatim("Raz\r\nBcc: x@firma.example"))
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=OSError("down")):
        tasks.send_emails()
    tasks.send_emails()
    assert (mail.outbox, Email.objects.get().attempts) == ([], 1)

    clock.shift(timedelta(minutes=1))
    tasks.send_emails()

    assert [message.subject for message in mail.outbox] == ["Raz Bcc: x@firma.example"]


def test_a_notice_reaches_only_its_audience(clearing, officer):
    ours, theirs = make_user(), make_user()
    notices.publish("public", TITLE)
    private = notices.tell_company(ours.company, "company", TITLE)
    notices.tell_role(Role.CLEARING, "role", TITLE)

    def kinds(user, route="notices"):
        return {notice["kind"] for notice in api(user).get(f"/api/v1/{route}/").json()["results"]}

    assert kinds(ours) == kinds(ours, "feed") == {"public", "company"}
    assert kinds(clearing) == {"public", "role"}
    assert kinds(theirs) == kinds(theirs, "feed") == kinds(officer) == {"public"}
    assert kinds(None, "public/notices") == {"public"}
    assert browser(theirs).get(private.get_absolute_url()).status_code == 404


@pytest.mark.django_db(transaction=True)
def test_the_feed_does_not_skip_an_event_that_commits_after_a_later_one():
    client = api(make_user())

    def publish_and_read():
        feed.publish("quick", {}, company=None)
        return client.get("/api/v1/feed/").json()

    with transaction.atomic():
        feed.publish("slow", {}, company=None)
        [first] = at_once(publish_and_read)
    second = client.get(first["next"]).json()
    third = client.get(second["next"]).json()

    pages = [[event["kind"] for event in page["results"]] for page in (first, second, third)]
    assert pages == [["quick"], ["slow"], []]
    assert third["next"] == second["next"]


def test_a_sweep_numbers_the_feed_while_nobody_reads_it(db):
    feed.publish("test", {}, company=None)
    tasks.number_feed_events()
    assert FeedEvent.objects.get().position == 1


def test_a_member_searches_its_own_notices_in_either_language(db):
    member = make_user()
    wanted = notices.tell_company(member.company, "test", TITLE)
    notices.tell_company(member.company, "test", verbatim("Coś innego"))
    notices.tell_company(make_user().company, "test", TITLE)

    for words in ("password", "HASLO"):
        assert list(browser(member).get("/notices/", {"q": words}).context["page"]) == [wanted]
