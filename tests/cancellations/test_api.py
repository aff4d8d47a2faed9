from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext

from cancellations.models import Case
from tests.cancellations.factories import (
    QUARTER_HOUR,
    accepted_case,
    cancelled_case,
    consent,
)
from tests.helpers import START, api, pdf_text, scan
from tests.trading.factories import make_trade

CASES = "/api/v1/cancellations/"


def post(user, path, body=None, **options):
    return api(user).post(CASES + path, body or {}, **{"format": "json"} | options)


def request_for(trade, **changes):
    return {"order": trade.buy_order_id, "trades": [trade.pk], "errors": ["price"]} | changes


def test_whoever_reads_the_trade_after_decide_finds_it_cancelled(any_trade, a, b, chair, board):
    filed = post(a, "", request_for(any_trade))
    assert (filed.status_code, filed.data["state"]) == (201, "filed")
    case = f"{filed.data['id']}/"
    assert post(chair, case + "accept/").data["state"] == "accepted"
    assert post(b, case + "answer/", {"consent": True}).status_code == 200
    assert api(a).get(CASES + case).data["decision_pdf"] is None
    decided = post(board, case + "decide/", {"cancel": True, "reason": "Omyłka."})
    assert (decided.status_code, decided.data["state"]) == (200, "cancelled")
    assert api(b).get(f"/api/v1/trades/{any_trade.pk}/").data["state"] == "cancelled"


def test_each_reader_gets_its_own_copy_of_the_decision(trade, a, b, auditor):
    case = cancelled_case(trade)
    urls = [api(user).get(f"{CASES}{case.pk}/").data["decision_pdf"] for user in (auditor, a, b)]
    assert len(set(urls)) == 3
    assert [api(b).get(url).status_code for url in urls[:2]] == [404, 404]
    text = pdf_text(b"".join(api(auditor).get(urls[0]).streaming_content))
    for fact in (
        "§ 48 Regulaminu obrotu Rynku Instrumentów Finansowych",
        "Wnioskodawca Alfa Omyłka S.A.",
        "Beta Korzyść S.A. 10 zgoda",
        "2027-01-12 12:00:00 Wpłynął wniosek o anulowanie",
        trade.number,
        "Zgoda ponad połowy członków 2 2 2 spełniony",
        "29 720,00 PLN (poz. 3.1.2)",
        "Bezpieczeństwo obrotu.",
    ):
        assert fact in text


def test_with_the_matcher_down_a_decision_answers_202(trade, board, settings):
    case = consent(accepted_case(trade))
    settings.MATCHER_WAIT_SECONDS = 0
    reply = post(board, f"{case.pk}/decide/", {"cancel": True})
    assert (reply.status_code, reply.data["state"]) == (202, "granted")
    assert reply["Location"].endswith(f"{CASES}{case.pk}/")


def test_who_may_call_what(trade, a, b, c, chair, board, auditor, clearing):
    case = f"{accepted_case(trade).pk}/"
    refuse, reason = {"cancel": False, "reason": "Nie."}, {"reason": "Powód."}
    users = {"a": a, "b": b, "c": c, "chair": chair, "board": board, "auditor": auditor}
    clients = {name: api(user) for name, user in (users | {"clearing": clearing}).items()}
    clients["nobody"] = api()
    table = [
        ("", None, {"nobody": 401, "clearing": 403, "c": 200}),
        (case, None, {"a": 200, "b": 200, "c": 404, "auditor": 200, "chair": 200}),
        (case + "assessment/", None, {"a": 200, "b": 403, "c": 404, "board": 200}),
        (f"preview/?order={trade.buy_order_id}", None, {"a": 200, "b": 400}),
        ("", request_for(trade), {"b": 400, "chair": 403, "auditor": 403}),
        (case + "accept/", {}, {"a": 403, "board": 403, "chair": 409, "c": 404}),
        (case + "send-back/", reason, {"a": 403, "chair": 409}),
        (case + "confirm-error/", {}, {"a": 403, "chair": 409}),
        (case + "dismiss/", reason, {"a": 403, "chair": 409}),
        (case + "retry/", {}, {"a": 403, "chair": 409}),
        (case + "calls/", {"company": b.company_id, "subject": "notice"}, {"b": 403, "chair": 201}),
        (case + "suspend/", {}, {"a": 403, "auditor": 403, "chair": 200}),
        (case + "resume/", {}, {"b": 403, "board": 200}),
        (case + "extend/", {"minutes": 5} | reason, {"b": 403, "chair": 403, "board": 200}),
        (case + "answer/", {"consent": True}, {"a": 403, "c": 404, "chair": 403, "b": 200}),
        (case + "withdraw/", {}, {"b": 403, "chair": 403}),
        ("propose/", {}, {"a": 403, "auditor": 403, "chair": 400}),
        (case + "decide/", refuse, {"a": 403, "chair": 403, "auditor": 403, "board": 200}),
    ]
    for path, body, expected in table:
        got = {
            name: (
                clients[name].get(CASES + path)
                if body is None
                else clients[name].post(CASES + path, body, format="json")
            ).status_code
            for name in expected
        }
        assert got == expected, path


def test_bad_input_is_refused_with_its_cause_and_files_nothing(trade, futures, a, b, board):
    foreign = make_trade(futures)
    for changes, code in [
        ({"errors": []}, "invalid"),
        ({"errors": ["colour"]}, "invalid"),
        ({"trades": []}, "invalid"),
        ({"trades": [10**30]}, "invalid"),
        ({"trades": list(range(1, 502))}, "invalid"),
        ({"trades": [foreign.pk]}, "unknown_trade"),
        ({"order": foreign.buy_order_id}, "unknown_order"),
        ({"explanation": "\0"}, "invalid"),
    ]:
        reply = post(a, "", request_for(trade, **changes))
        assert (reply.status_code, reply.data["code"]) == (400, code)
    assert not Case.objects.exists()

    case = accepted_case(trade)
    reply = post(board, f"{case.pk}/decide/", {"cancel": True})
    assert (reply.status_code, reply.data["code"]) == (409, "consent_missing")
    assert (reply.data["rule"], reply.data["unmet"][0]) == ("RIF 2015 §49.4", "other_side")
    unsaid = post(board, f"{case.pk}/decide/", {"reason": "Tak."}, format="multipart")
    assert unsaid.data["errors"][0]["field"] == "cancel"


def test_the_preview_and_the_assessment_give_the_stakes_and_the_count(trade, a):
    stakes = api(a).get(f"{CASES}preview/?order={trade.buy_order_id}").json()
    assert (stakes["request_fee"], stakes["granted_fee"]) == ("10000.00", "29720.00")
    assert stakes["trades"][0]["file_by"] == "2027-01-12T12:15:00+01:00"
    found = api(a).get(f"{CASES}{accepted_case(trade).pk}/assessment/").json()
    count = {each["code"]: (each["given"], each["needed"]) for each in found["conditions"]}
    assert (found["verdict"], count["members"], count["volume"]) == ("wait", (1, 2), (10, 18))


def test_the_chair_records_a_fax_and_its_correction(trade, a, chair, clock):
    clock.shift(2 * QUARTER_HOUR)

    def paper():
        when = START + timedelta(minutes=5)
        return {"signed_by": a.pk, "channel": "fax", "received_at": when, "scan": scan()}

    assert post(chair, "", request_for(trade, channel="fax")).data["code"] == "invalid"
    reply = post(chair, "", request_for(trade) | paper(), format="multipart")
    assert (reply.data["state"], reply.data["forms"][0]["channel"]) == ("filed", "fax")
    case = f"{reply.data['id']}/"
    assert post(chair, case + "send-back/", {"reason": "Braki."}).data["state"] == "returned"
    correction = {"trades": [trade.pk], "errors": ["side"]} | paper()
    assert post(chair, case + "correct/", correction, format="multipart").data["errors"] == ["side"]


def test_the_exchange_opens_its_own_case(power, a, b, chair):
    trade = make_trade(power, buyer=a, seller=b)
    terms = {"ground": "prices", "market": "rtpe", "instrument": power.code, "reason": "Awaria."}
    assert post(chair, "propose/", terms).data["errors"][0]["field"] == "removes_orders"
    reply = post(chair, "propose/", terms | {"removes_orders": False})
    assert (reply.status_code, reply.data["trades"][0]["id"]) == (201, trade.pk)


def test_the_list_takes_a_fixed_number_of_queries(power, a, b, auditor):
    client, counts = api(auditor), []
    client.get(CASES)
    for _ in range(2):
        accepted_case(make_trade(power, buyer=a, seller=b))
        with CaptureQueriesContext(connection) as queries:
            client.get(CASES)
        counts.append(len(queries))
    assert counts[0] == counts[1]
