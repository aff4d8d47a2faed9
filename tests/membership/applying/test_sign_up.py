import re
from datetime import timedelta

import pytest

from core.models import Company, Email, User
from tests.helpers import api, browser, make_user

pytestmark = pytest.mark.usefixtures("db", "clock")
FORM = {"company_name": "Nowa S.A.", "full_name": "Ewa Nowa", "email": "Ewa@nowa.example"}
PASSWORD = "długie i własne hasło"


def mailed_link():
    return re.search(r"/password/\S+", Email.objects.latest("id").body)[0]


def confirm(link, password=PASSWORD):
    return api().post("/api/v1/public/sign-ups/confirm/", {"link": link, "password": password})


def test_a_new_login_works_only_once_its_address_is_confirmed(settings):
    settings.DEMO = False
    client = browser()

    page = client.post("/sign-up/", FORM)

    user = User.objects.get()
    assert (user.company.name, user.is_representative) == ("Nowa S.A.", True)
    assert not user.has_usable_password()
    assert mailed_link() not in page.text
    passwords = {"new_password1": PASSWORD, "new_password2": PASSWORD}
    client.post(client.get(mailed_link()).url, passwords)
    client.post("/login/", {"username": FORM["email"], "password": PASSWORD})
    assert User.objects.get().email_confirmed_at
    assert "/applications/new/" in client.get("/").text


def test_the_demo_shows_the_link_of_a_new_login_and_never_of_an_existing_one(settings):
    settings.DEMO = True
    page = browser().post("/sign-up/", FORM)
    assert mailed_link() in page.text
    known = FORM | {"email": make_user().email}

    assert "/password/" not in browser().post("/sign-up/", known).text
    assert api().post("/api/v1/public/sign-ups/", known).json() == {"link": None}


def test_a_known_address_gets_the_same_reply_and_a_link_at_most_every_ten_minutes(settings, clock):
    settings.DEMO = False
    replies, mails = [], []
    for wait in (timedelta(), timedelta(minutes=9, seconds=59), timedelta(seconds=1)):
        clock.shift(wait)
        reply = api().post("/api/v1/public/sign-ups/", FORM)
        replies.append((reply.status_code, reply.json()))
        mails.append(Email.objects.count())

    assert replies == [(202, {"link": None})] * 3
    assert mails == [1, 1, 2]
    assert Company.objects.count() == 1


def test_a_link_gives_a_program_one_token_and_needs_a_good_password():
    api().post("/api/v1/public/sign-ups/", FORM)
    link = mailed_link()

    assert confirm(link, "123").json()["code"] == "weak_password"
    assert confirm(link[:-3]).json()["code"] == "invalid_link"
    assert confirm("no link").json()["code"] == "invalid_link"
    assert confirm(link).status_code == 201
    assert confirm(link).json()["code"] == "invalid_link"


def test_a_link_expires(settings, clock):
    api().post("/api/v1/public/sign-ups/", FORM)
    clock.shift(timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT + 1))
    assert confirm(mailed_link()).json()["code"] == "invalid_link"
    clock.shift(timedelta(seconds=-1))
    assert confirm(mailed_link()).status_code == 201


def test_a_forgotten_password_link_gives_no_token():
    browser().post("/password/forgotten/", {"email": make_user().email})
    assert confirm(mailed_link()).json()["code"] == "invalid_link"
