"""From application to invoice, against the real processes."""

from datetime import timedelta
from decimal import Decimal

from core.calendar import today
from tests.helpers import pdf_text
from tests.system.product import eventually

COMPANY = "Świeżo Założona Energia S.A."
EMAIL, PASSWORD = "nowa@swiezo.example", "trzy całkiem długie słowa"


def sign_up(newcomer):
    newcomer.open("/").follow("Apply for membership")
    newcomer.fill(company_name=COMPANY, full_name="Nina Nowa", email=EMAIL).press("Sign up")
    newcomer.follow("Confirm the address")
    newcomer.fill(new_password1=PASSWORD, new_password2=PASSWORD).press("Continue")
    return newcomer.log_in(EMAIL, PASSWORD)


def apply(newcomer, **parts):
    newcomer.open("/applications/").take("Start an application", venue="rif_futures")
    page = newcomer.path
    for part, answers in (parts | {"declarations": {"declarations": True}}).items():
        newcomer.open(f"{page}{part}/").fill(**answers).press("Save")
    newcomer.open(f"{page}attachments/").attach_to_every_field().press("Save")
    newcomer.open(f"{page}form/")
    with newcomer.page.expect_download():
        newcomer.main.get_by_role("button").click()
    newcomer.open(f"{page}signature/").attach_to_every_field().press("Save")
    newcomer.take("File the application").sees("The application is filed.")


def grant(officer, board):
    officer.open("/admin/").follow(COMPANY).follow("Go through the checklist")
    officer.fill(items=True).press("Save").take("Draft a grant")
    board.open("/admin/").follow(COMPANY).take("Adopt").sees("The resolution is adopted.")


def enter_order(broker, code, **ticket):
    broker.open(f"/orders/new/?instrument={code}").fill(**ticket).press("Check the order")
    return broker.sees("Nothing has been sent yet").press("Send the order")


def test_a_newcomer_goes_from_application_to_invoice_in_the_browser(product, person, program):
    officer, board, seller = person("officer"), person("board"), person("supervisor_b")
    newcomer = sign_up(person())
    boss = {"full_name": "Piotr Pierwszy", "position": "Prezes"}
    apply(
        newcomer,
        company={
            "street": "ul. Nowa 1", "postal_code": "90-001", "city": "Łódź", "email": EMAIL,
            "phone": "42 000 00 00", "vat_number": "PL 123-456-32-18", "regon": "123456160",
            "website": "swiezo.example",
        },
        profile={"category": "other", "is_in_group": "False", "prepares_f01": "False"},
        owners={"full_name": "Piotr Pierwszy", "citizenship": "PL"},
        signatories=boss,
        contacts=boss | {"email": "prezes@swiezo.example", "phone": "42 000 00 01"},
    )  # fmt: skip
    grant(officer, board)
    apply(
        newcomer,
        scope={"own_account_markets": "tge24", "first_session_on": str(today())},
        conditions={"clearing": "direct", "brokerage_licence": "not_required"},
        brokers={
            "full_name": "Nina Nowa", "position": "Makler", "email": EMAIL, "phone": "42 000 00 02",
            "licence_exemption": "own_account", "certificate_number": "PAPIER/1",
            "exam_passed_on": str(today() - timedelta(days=30)), "is_supervising": True,
        },
    )  # fmt: skip
    grant(officer, board)

    code = product.quiet["futures"]
    price = Decimal(program("chair").get(f"instruments/{code}/")["reference_price"])
    enter_order(newcomer, code, side="buy", volume="1", price=str(price - 2))
    newcomer.take("Change the order", price=str(price - 1).replace(".", ",")).take(
        "Cancel the order"
    )
    enter_order(seller, code, side="sell", volume="2", price=str(price))
    enter_order(newcomer, f"{code}&validity=fak", side="buy", volume="3", price=str(price))

    newcomer.follow("Request cancellation").fill(errors_made="volume").press("File the request")
    case = newcomer.sees("filed in time").path.strip("/").split("/")[-1]
    desk = f"/admin/cancellations/case/{case}/"
    chair = person("chair").open(desk).take("Accept as correct")
    seller.sees("Answer a request to cancel your trade")  # With no reload.
    seller.follow("Answer a request to cancel your trade").press("I consent")
    assert COMPANY not in seller.page.content()
    board.open(desk).take("Cancel the trades", reason="Oczywista omyłka co do wolumenu.")
    for done in (officer, board, seller, chair):
        done.page.close()  # Their live pages would go on asking the server.
    newcomer.open("/trades/").reloads_until("cancelled")

    newcomer.open("/charges/").reloads_until("3.1.2")
    finance = person("finance").open("/admin/fees/invoice/")
    finance.take("Invoice a month", month=f"{today():%Y-%m}").take("Approve and issue")
    newcomer.open("/invoices/").reloads_until("FV/").follow("FV/")
    invoice = pdf_text(newcomer.download("PDF"))
    assert COMPANY in invoice
    assert "10 000,00" in invoice

    auditor = person("auditor").open("/audit/decisions/").fill(q="swiezo").press("Search")
    rows = auditor.main.locator("tbody tr").all()
    decisions = [pdf_text(auditor.download("Download PDF", row)) for row in rows]
    assert [COMPANY in text for text in decisions] == [True] * 3
    assert "Oczywista omyłka co do wolumenu." in decisions[0]
    auditor.open("/admin/core/auditentry/?q=swiezo").sees("Adopted the resolution")


def accepted_request(program, code):
    buyer, seller = program("supervisor_c"), program("supervisor_d")
    ticket = {"instrument": code, "price": buyer.get(f"instruments/{code}/")["reference_price"]}
    seller.post("orders/", 201, side="sell", volume=1, **ticket)
    order = buyer.post("orders/", 201, side="buy", volume=1, **ticket)
    [trade] = order["trades"]
    request = {"order": order["id"], "trades": [trade["id"]], "errors": ["price"]}
    case = buyer.post("cancellations/", 201, **request)["id"]
    program("chair").post(f"cancellations/{case}/accept/")
    return case, trade["id"]


def test_a_program_has_a_trade_cancelled_and_is_charged_for_it(product, program):
    case, trade = accepted_request(program, product.quiet["eua"])
    buyer, route = program("supervisor_c"), f"cancellations/{case}/"

    program("supervisor_d").post(f"{route}answer/", consent=True)
    program("board").post(f"{route}decide/", cancel=True, reason="Strony są zgodne.")

    eventually(lambda: buyer.get(f"trades/{trade}/")["state"] == "cancelled")
    assert "Strony są zgodne." in pdf_text(buyer.get(buyer.get(route)["decision_pdf"]))

    def charges():
        return {c["item"]: c["net"] for c in buyer.get(f"charges/?cancellation={case}")["results"]}

    eventually(lambda: charges() == {"3.1.1": "10000.00", "3.1.2": "1000.00"})


END_THE_TIME_TO_ANSWER = """
from django.utils import timezone
from cancellations.models import Case
case = Case.objects.filter(pk={case})
case.update(answer_by=timezone.now())
case.get().parties.filter(consent=None).update(answer_by=timezone.now())
"""


def test_silence_ends_in_refusal_though_redis_is_down_at_the_deadline(product, program):
    case, trade = accepted_request(program, product.quiet["power"])
    board, route = program("board"), f"cancellations/{case}/"

    def drafts():
        return board.get("resolutions/?state=draft&kind=trade_cancellation_refusal")["results"]

    earlier = drafts()
    with product.redis_stopped():
        product.shell(END_THE_TIME_TO_ANSWER.format(case=case))
        program("supervisor_d").post(f"{route}answer/", 409, consent=True)
        board.post(f"{route}decide/", 409, cancel=True, reason="Mimo milczenia.")

    eventually(lambda: len(drafts()) > len(earlier))
    board.post(f"resolutions/{drafts()[0]['id']}/adopt/")

    assert board.get(route)["state"] == "refused"
    assert board.get(f"trades/{trade}/")["state"] == "concluded"
    product.manage("verify")
