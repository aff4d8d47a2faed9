from datetime import timedelta

import pytest
from django.core.management import call_command
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from core.models import AuditEntry
from core.roles import Role
from core.services import logins, second_factor
from tests.helpers import SYSTEM, api, browser, make_user, refused

PASSWORD = "trzy długie słowa"


@pytest.fixture(autouse=True)
def _outside_the_demo(db, clock, settings):
    settings.STAFF_NEED_SECOND_FACTOR = True


def person(role):
    user = make_user(role)
    logins.set_password(user, password=PASSWORD, by_email_link=False, actor=SYSTEM)
    return user


def log_in(username, password=PASSWORD):
    client = Client()
    return client, client.post("/login/", {"username": username, "password": password})


def code_of(user):
    return f"{totp(TOTPDevice.objects.get(user=user).bin_key):06}"


def turn_on(user):
    second_factor.begin_set_up(actor=user)
    second_factor.check_code(code=code_of(user), actor=user)


@pytest.mark.parametrize("path", ["/admin/", "/tokens/new/", "/api/v1/resolutions/", "/password/"])
def test_a_password_alone_opens_nothing_to_staff(path):
    client, _ = log_in(person(Role.BOARD).username)

    assert client.get(path).url.startswith("/login/code/")


def test_staff_set_up_the_second_step_at_their_first_login():
    user = person(Role.BOARD)
    client, _ = log_in(user.username)

    assert "data:image/svg+xml" in client.get("/admin/", follow=True).text
    assert client.post("/login/code/?next=/admin/", {"code": code_of(user)}).url == "/admin/"
    assert client.get("/admin/").status_code == 200


def test_a_later_login_asks_for_a_fresh_code_and_never_shows_the_secret(clock):
    user = person(Role.BOARD)
    turn_on(user)
    client, _ = log_in(user.username)

    page = client.post("/login/code/", {"code": code_of(user)})
    assert "has been used" in page.text
    assert "data:image" not in page.text

    clock.shift(30)
    assert client.post("/login/code/?next=//x.example", {"code": code_of(user)}).url == "/"


def test_wrong_codes_make_the_next_try_wait(clock):
    user = person(Role.CHAIR)
    second_factor.begin_set_up(actor=user)
    with refused("wrong_code"):
        second_factor.check_code(code="12", actor=user)

    with refused("too_soon"):
        second_factor.check_code(code=code_of(user), actor=user)
    clock.shift(2)
    second_factor.check_code(code=code_of(user), actor=user)

    assert second_factor.is_set_up(user)


def test_a_member_is_asked_for_a_code_only_after_choosing_it():
    user = person(Role.MEMBER)
    assert log_in(user.username)[0].get("/tokens/").status_code == 200

    turn_on(user)
    assert log_in(user.username)[0].get("/tokens/").status_code == 302


def test_only_an_administrator_resets_a_lost_phone(settings, administrator, board):
    settings.STAFF_NEED_SECOND_FACTOR = False
    turn_on(user := person(Role.CHAIR))
    with refused("forbidden"):
        second_factor.reset(user, reason="lost", actor=board)

    browser(administrator).post(
        f"/admin/core/user/{user.pk}/reset-second-factor/", {"reason": "lost"}
    )
    assert not second_factor.is_set_up(user)

    turn_on(user)
    route = f"/api/v1/logins/{user.pk}/reset-second-factor/"
    assert api(administrator).post(route, {"reason": "lost"}).status_code == 200
    assert not second_factor.is_set_up(user)


def test_the_command_resets_the_last_administrator(administrator):
    turn_on(administrator)

    call_command("reset_second_factor", administrator.username, reason="lost")

    assert not second_factor.is_set_up(administrator)
    assert "reset_second_factor" in AuditEntry.objects.first().actor


@pytest.fixture
def locked():
    user = person(Role.MEMBER)
    spellings = [user.username, user.username.upper(), f" {user.username}", user.username.title()]
    assert [log_in(name, "wrong")[1].status_code for name in spellings] == [200] * 4
    assert log_in(user.username, "wrong")[1].status_code == 429
    return user


def test_five_wrong_passwords_lock_a_login_for_fifteen_minutes(locked, clock):
    clock.shift(timedelta(minutes=14, seconds=59))
    assert log_in(locked.username)[1].status_code == 429
    assert log_in(person(Role.MEMBER).username)[1].status_code == 302

    clock.shift(2)
    assert log_in(locked.username)[1].status_code == 302


def test_a_new_password_by_email_opens_a_locked_login(locked):
    logins.set_password(locked, password=PASSWORD, by_email_link=True, actor=locked)

    assert log_in(locked.username)[1].status_code == 302
