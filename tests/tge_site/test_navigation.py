import pytest

from core.ui import navigation
from tests.helpers import browser, make_company, make_user


@pytest.mark.parametrize("role", navigation.desks)
def test_a_desk_holds_only_pages_that_its_role_may_open(db, role):
    open_pages = {page.url_name for page in navigation.pages_open_to(make_user(role))}

    assert navigation.desks[role] - open_pages == set()


def test_what_a_role_only_reads_is_out_of_its_menu_but_within_reach(finance):
    client, orders = browser(finance), "/admin/trading/order/"

    assert "/admin/fees/invoice/" in client.get("/admin/").text
    assert orders not in client.get("/admin/").text
    assert orders in client.get("/all-pages/").text


def unfolded(user, path):
    menu = browser(user).get(path).context["menu"]()
    return [str(group["title"]) for group in menu if group["is_open"]]


def test_an_applicants_menu_leads_with_membership_and_offers_no_trading(db):
    applicant = make_user(company=make_company(code=""))

    assert unfolded(applicant, "/")[0] == "Membership"
    assert "/screen/" not in browser(applicant).get("/").text


def test_a_members_daily_work_stays_unfolded_on_every_page(db):
    assert unfolded(make_user(), "/invoices/") == ["Trading", "Finance"]


def test_a_list_outside_the_menu_leads_back_to_the_one_that_links_to_it(chair):
    parent = browser(chair).get("/admin/oversight/surveillancecase/").context["parent"]

    assert parent.url == "/admin/oversight/alert/"
