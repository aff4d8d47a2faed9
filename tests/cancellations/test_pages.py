import re
from datetime import timedelta

from django.urls import reverse
from django.utils.html import strip_tags

from cancellations import tasks
from cancellations.models import Case
from core.ui import navigation
from tests.brokers.factories import make_broker
from tests.cancellations.factories import (
    MILLISECOND,
    QUARTER_HOUR,
    accepted_case,
    consent,
    current,
    filed_case,
    state_of,
)
from tests.helpers import browser, scan
from tests.trading.factories import make_trade


def words(reply):
    return " ".join(strip_tags(reply.text).split())


def form_url(trade):
    return reverse("cancellation-request", args=[trade.buy_order_id])


def screen(case, step=""):
    return reverse("admin:cancellations_case_change", args=[case.pk]) + (step and f"{step}/")


def actions(user, case):
    pattern = rf'class="button[^"]*" href="{screen(case)}([a-z-]+)/"'
    return set(re.findall(pattern, browser(user).get(screen(case)).text))


def alerts(user):
    return [task.url for task in navigation.alerts_of(user)]


def test_one_click_opens_the_filled_form_and_two_more_file_it(trade, a, clock):
    clock.shift(timedelta(minutes=5))
    client = browser(a)
    for page in ("/", trade.get_absolute_url(), trade.buy_order.get_absolute_url()):
        assert form_url(trade) in client.get(page).text
    form = client.get(form_url(trade))
    assert 'data-left-ms="600000"' in form.text
    assert re.search(rf'name="trades" value="{trade.pk}"[^>]* checked', form.text)
    for fact in ("price limit: 400.00", "10,000.00 PLN", "29,720.00 PLN"):
        assert fact in words(form)

    for _double_click in range(2):
        reply = client.post(form_url(trade), {"errors_made": "price", "trades": trade.pk})
        assert reply.url == Case.objects.get().get_absolute_url()
    assert "waits for the chair" in words(client.get(form_url(trade), follow=True))


def test_nobody_files_late_unawares(trade, a, clock):
    client, filled = browser(a), {"errors_made": "price", "trades": trade.pk}
    assert "knows_it_is_late" not in client.get(form_url(trade)).text
    clock.shift(QUARTER_HOUR + MILLISECOND)
    assert "Nothing was filed" in words(client.post(form_url(trade), filled))
    assert not Case.objects.exists()
    client.post(form_url(trade), filled | {"knows_it_is_late": "on"})
    assert Case.objects.get().state == "late"


def test_an_ordinary_broker_is_told_who_can_file_and_others_find_nothing(trade, a, b, auditor):
    colleague = browser(make_broker(a.company))
    page = colleague.get(trade.get_absolute_url())
    assert "Anna Wnioskująca" in words(page)
    assert form_url(trade) not in page.text
    assert colleague.post(form_url(trade), {"errors_made": "price"}).status_code == 302
    assert browser(b).get(form_url(trade)).status_code == 404
    assert browser(auditor).get(form_url(trade)).status_code == 403
    assert browser(b).get(filed_case(trade).get_absolute_url()).status_code == 404


def test_the_other_side_is_alerted_and_answers_from_the_link(trade, b):
    case = accepted_case(trade)
    [link], client = alerts(b), browser(b)
    assert "sell 10 × 400.00" in words(client.get(link))
    assert "Give the reason" in words(client.post(link, {"consent": "no"}))
    assert "consented at 12:00:00" in words(client.post(link, {"consent": "yes"}, follow=True))
    assert (case.parties.get().consent, alerts(b)) == (True, [])


def test_the_applicant_corrects_and_withdraws_in_the_portal(trade, a, chair):
    case = filed_case(trade)
    browser(chair).post(screen(case, "return"), {"reason": "Błąd dotyczy wolumenu."})
    [link], client = alerts(a), browser(a)
    assert "Błąd dotyczy wolumenu." in words(client.get(link))
    client.post(link, {"errors_made": "volume", "trades": trade.pk})
    assert (current(case).state, current(case).errors) == ("filed", ["volume"])
    client.post(reverse("cancellation-step", args=[case.pk, "withdraw"]))
    assert current(case).state == "withdrawn"
    assert case.number in words(client.get(reverse("cancellation-list")))


def test_the_screen_offers_only_what_the_rules_allow_now(trade, chair, board, auditor):
    case = filed_case(trade)
    assert actions(chair, case) == {"accept", "return", "call", "suspend", "withdraw"}
    assert (alerts(chair), alerts(board), actions(auditor, case)) == ([screen(case)], [], set())
    assert browser(chair).get(screen(case, "accept")).status_code == 200
    browser(chair).post(screen(case, "accept"))

    assert actions(board, current(case)) == {"extend", "call", "suspend", "refuse"}
    assert "not available now" in words(browser(board).post(screen(case, "cancel"), follow=True))
    assert actions(board, consent(case)) == {"cancel", "call", "suspend", "refuse"}
    assert "may cancel" in words(browser(board).get(screen(case, "cancel")))
    browser(board).post(screen(case, "cancel"))
    assert actions(board, current(case)) == {"call"}
    assert (state_of(trade), alerts(board)) == ("cancelled", [])


def test_the_screen_shows_the_count_the_prices_around_and_the_calls(futures, a, b, c, d, chair):
    before = make_trade(futures, "398.00", buyer=c, seller=d)
    wrong = make_trade(futures, "404.00", 39, buyer=a, seller=b)
    make_trade(futures, "404.00", 11, buyer=c, seller=d)
    case = consent(accepted_case(wrong, explanation="<script>x</script>"), b.company, c.company)
    client = browser(chair)
    call = {"company": d.company_id, "subject": "unanswered", "note": "Poczta głosowa."}
    client.post(screen(case, "call"), call)
    page = client.get(screen(case))
    for fact in (
        "3 of 4, 3 needed",
        "89 of 100, 90 needed",
        f"{before.number} 2027-01-12 12:00:00 398.00 -0.50%",
        "awaited",
        "Dawid Czwarty, +48 22 000 00 00",
        "Poczta głosowa.",
    ):
        assert fact in words(page)
    assert 'data-left-ms="900000"' in page.text
    assert "<script>x" not in page.text


def test_when_time_runs_out_the_board_has_only_the_refusal_left(trade, board, clock):
    case = accepted_case(trade)
    clock.shift(3 * QUARTER_HOUR)
    tasks.follow_up_cases()
    assert actions(board, case) == {"call", "refuse"}
    assert "The Board must refuse" in words(browser(board).get(screen(case)))
    browser(board).post(screen(case, "refuse"))
    assert current(case).state == "refused"


def test_the_chair_records_faxes_in_the_admin(trade, a, b, chair):
    def paper(signer):
        when = "2027-01-12T12:00:00"
        return {"signed_by": signer.pk, "channel": "fax", "received_at": when, "scan": scan()}

    client = browser(chair)
    find = reverse("admin:cancellations_case_list_step", args=["record"])
    assert "Scan of the signed" in words(
        client.post(find, {"order": trade.buy_order_id}, follow=True)
    )
    client.post(form_url(trade), {"errors_made": "side", "trades": trade.pk} | paper(a))
    case = Case.objects.get()
    client.post(screen(case, "accept"))
    client.post(screen(case, "answer"), {"consent": "yes"} | paper(b))
    client.post(screen(case, "withdraw"), paper(a))
    assert [(each.kind, each.channel) for each in case.filings.all()] == [
        ("request", "fax"),
        ("answer", "fax"),
        ("withdrawal", "fax"),
    ]


def test_the_board_opens_and_decides_its_own_case_in_the_admin(power, a, b, board):
    trade, client = make_trade(power, buyer=a, seller=b), browser(board)
    terms = {"ground": "session", "market": "rtpe", "day": "2027-01-12", "reason": "Awaria."}
    url = reverse("admin:cancellations_case_list_step", args=["propose"])
    assert trade.number in words(client.post(url, terms | {"removes_orders": "keep"}, follow=True))
    case = current(Case.objects.get())
    client.post(screen(case, "cancel"))
    assert trade.number in words(browser(b).get(current(case).get_absolute_url()))
    assert case.number in words(client.get(reverse("admin:cancellations_case_changelist")))
    assert state_of(trade) == "cancelled"
