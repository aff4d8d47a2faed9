import re

import pytest

from core.models import ApiToken, AuditEntry, Email, IdempotencyKey, User
from core.roles import Role
from core.services import logins
from tests.helpers import SYSTEM, api, browser, make_user, refused

PASSWORD = "zielony wiatrak 7"
ME = "/api/v1/logins/me/"


def follow_password_link(client):
    link = re.search(r"/password/\S+", Email.objects.latest("id").body)[0]
    return link, client.get(link, follow=True).request["PATH_INFO"]


def test_an_invited_person_sets_a_password_once_and_logs_in(administrator):
    form = {"full_name": "Jan Próbny", "email": "Jan@Gielda.example", "role": "chair"}
    browser(administrator).post("/admin/core/user/invite/", form)
    client = browser()

    link, page = follow_password_link(client)
    client.post(page, {"new_password1": PASSWORD, "new_password2": PASSWORD})

    assert "has been used" in browser().get(link, follow=True).text
    credentials = {"username": "JAN@gielda.example", "password": PASSWORD}
    assert client.post("/login/", credentials, follow=True).request["PATH_INFO"] == "/admin/"
    assert User.objects.get(role="chair").email_confirmed_at


def test_only_an_administrator_invites_staff_and_an_address_has_one_login(administrator, board):
    body = {"full_name": "Jan Próbny", "email": "jan@gielda.example", "role": "board"}

    assert api(board).post("/api/v1/logins/", body).status_code == 403
    assert api(administrator).post("/api/v1/logins/", body).status_code == 201
    assert api(administrator).post("/api/v1/logins/", body).json()["code"] == "login_taken"


def test_a_forgotten_password_does_not_reveal_who_has_a_login(db):
    user = make_user()
    pages = [
        browser().post("/password/forgotten/", {"email": address}, follow=True).text
        for address in (user.email, "nikt@firma.example")
    ]

    assert all("a link is on its way" in page for page in pages)
    assert Email.objects.get().to == user.email


def test_a_password_change_needs_the_old_one(db):
    user = make_user()
    logins.set_password(user, password="stare hasło 123", by_email_link=False, actor=SYSTEM)
    client, form = browser(user), {"new_password1": PASSWORD, "new_password2": PASSWORD}

    assert client.post("/password/", form | {"old_password": "inne"}).status_code == 200
    assert client.post("/password/", form | {"old_password": "stare hasło 123"}).status_code == 302
    assert User.objects.get().check_password(PASSWORD)


def test_closing_a_login_ends_its_session_and_its_tokens(administrator):
    user = make_user()
    session, program = browser(user), api(user)
    assert (session.get("/tokens/").status_code, program.get(ME).status_code) == (200, 200)

    api(administrator).post(f"/api/v1/logins/{user.pk}/close/")

    assert (session.get("/tokens/").status_code, program.get(ME).status_code) == (302, 401)
    with refused("own_login"):
        logins.block_login(administrator, actor=administrator)


def test_a_token_is_shown_once_stored_hashed_and_revocable(db):
    user = make_user()
    secret = re.search(r"tge_[\w-]{43}", browser(user).post("/tokens/new/", {"name": "x"}).text)[0]
    token, program = ApiToken.objects.get(), api()
    program.credentials(HTTP_AUTHORIZATION=f"Token {secret}")

    assert program.get(ME).json()["username"] == user.username
    assert secret not in str(ApiToken.objects.values().get())
    assert secret not in browser(user).get(f"/tokens/{token.pk}/").text
    assert browser(make_user()).post(f"/tokens/{token.pk}/revoke/").status_code == 404
    page = browser(user).post(f"/tokens/{token.pk}/revoke/", follow=True)
    said = AuditEntry.objects.latest("id").summary
    assert [str(message) for message in page.context["messages"]] == [f"{said}."]
    assert program.get(ME).status_code == 401


def test_a_tokens_secret_is_not_kept_for_an_idempotent_repeat(db):
    reply = api(make_user()).post("/api/v1/tokens/", {"name": "x"}, HTTP_IDEMPOTENCY_KEY="k").json()

    assert reply["token"].startswith("tge_")
    assert IdempotencyKey.objects.get().reply["token"] is None


@pytest.mark.parametrize(("role", "status"), [(None, 200), (Role.MEMBER, 403)])
def test_the_admin_is_closed_to_members_and_sends_visitors_to_log_in(db, role, status):
    response = browser(role and make_user(role)).get("/admin/core/resolution/", follow=True)

    assert response.status_code == status
    assert (response.request["PATH_INFO"] == "/login/") == (role is None)


def test_the_language_switch_also_sets_the_language_of_emails(db):
    user = make_user(language="en")
    page = browser(user).post("/language/", {"language": "pl", "next": "/"}, follow=True)

    assert "Czeka na Ciebie" in page.text
    assert User.objects.get().language == "pl"
