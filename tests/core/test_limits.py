import pytest

from core.limits import MAX_REQUEST_MB, MEGABYTE
from tests.helpers import api, browser, make_user

pytestmark = pytest.mark.django_db


def post_json(content):
    return api(make_user()).post("/api/v1/tokens/", content, content_type="application/json")


@pytest.mark.parametrize(("depth", "code"), [(9, "invalid"), (10, "too_deep"), (10**5, "too_deep")])
def test_json_nests_ten_levels_at_most(depth, code):
    assert post_json('{"name": ' + "[" * depth + "]" * depth + "}").json()["code"] == code


def test_json_is_one_megabyte_at_most():
    assert post_json('{"name": "x"}'.ljust(MEGABYTE)).status_code == 201
    assert post_json('{"name": "x"}'.ljust(MEGABYTE + 1)).status_code == 413


@pytest.mark.parametrize("path", ["/api/v1/tokens/", "/login/"])
def test_an_oversized_request_is_refused_by_its_length_alone(path):
    response = browser().post(path, CONTENT_LENGTH=str(MAX_REQUEST_MB * MEGABYTE + 1))

    assert response.status_code == 413
    assert f"{MAX_REQUEST_MB} MB" in response.text


@pytest.mark.parametrize("path", ["/notices/?q=%00", "/api/v1/public/notices/?kind=a%00"])
def test_a_null_character_never_reaches_the_database(path):
    assert browser().get(path).status_code == 400


def test_pages_may_run_only_our_own_scripts(board):
    policy = browser(board).get("/admin/").headers["Content-Security-Policy"]

    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
