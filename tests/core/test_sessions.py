from datetime import timedelta

import pytest

from core.models import User
from tests.helpers import browser, make_user

pytestmark = pytest.mark.usefixtures("db")


def is_let_in(client):
    return client.get("/orders/").status_code == 200


def test_a_session_ends_after_twelve_hours(clock):
    client = browser(make_user())
    clock.shift(timedelta(hours=12, seconds=-1))
    assert is_let_in(client)
    clock.shift(timedelta(seconds=1))
    assert not is_let_in(client)


def test_closing_a_login_ends_its_session_at_once():
    client = browser(user := make_user())
    assert is_let_in(client)
    User.objects.filter(pk=user.pk).update(is_active=False)
    assert not is_let_in(client)


def test_a_made_up_session_key_lets_nobody_in(client):
    client.cookies["sessionid"] = "a" * 32
    assert not is_let_in(client)
