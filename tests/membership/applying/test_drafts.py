from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction

from core.venues import Market, Venue
from membership.models import Application, Category, Paper
from membership.services import companies, drafts, filing
from tests.helpers import make_user, pdf_text, refused, scan
from tests.membership.applying.factories import Applicant, brokerage, missing, reloaded

pytestmark = pytest.mark.usefixtures("db", "clock")
PAPERS = {*Paper.values}


def lacking_answers(application):
    return {gap.code for gap in drafts.form_gaps(reloaded(application))}


def test_an_empty_draft_lists_all_that_it_lacks_and_cannot_be_filed():
    user = make_user()
    draft = drafts.start(venue=Venue.RIF_FUTURES, actor=user)

    assert missing(draft) == {
        *("phone", "vat_number", "regon", "category", "is_in_group", "prepares_f01"),
        *("owners", "signatories", "contacts", "rules", "arbitration", "updates", "procedures"),
        *("register_extract", "tax_numbers", "financial_statements", "tax_return", "no_arrears"),
        *("fee_transfer", "signed_form"),
    }
    for step in (filing.file, drafts.issue_form):
        with refused("incomplete"):
            step(draft, actor=user)


def test_only_the_companys_representative_works_on_its_draft(applicant, officer):
    draft = applicant.draft()
    colleague = make_user(company=applicant.company, is_representative=False)
    for actor, code in [
        (colleague, "not_representative"),
        (make_user(), "forbidden"),
        (officer, "forbidden"),
    ]:
        for step in (drafts.update, drafts.issue_form, filing.file, filing.withdraw):
            with refused(code):
                step(draft, actor=actor)


def test_a_company_has_one_open_application_for_a_venue(applicant):
    draft = applicant.draft()
    with refused("application_open"):
        applicant.draft()
    filing.withdraw(draft, actor=applicant.user)
    assert applicant.draft().state == "draft"


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        ({"category": Category.CREDIT_INSTITUTION}, "wrong_category"),
        ({"equity": 1}, "not_on_this_form"),
        ({"state": "granted"}, "not_on_this_form"),
        ({"statements_url": "javascript:alert(1)"}, "invalid"),
        ({"procedures_expected_on": date(2027, 1, 11)}, "past_date"),
    ],
)
def test_a_draft_takes_no_wrong_answer(applicant, answers, code):
    with refused(code):
        drafts.update(applicant.draft(), actor=applicant.user, **answers)


def test_answers_decide_what_else_is_asked(applicant):
    draft = applicant.draft(is_in_group=True, prepares_f01=True, statements_url="")
    assert {"parent_name", "parent_liability", "f01", "financial_statements"} <= missing(draft)

    drafts.update(draft, declarations=["rules", "arbitration", "updates"], actor=applicant.user)
    assert "procedures" in missing(draft)
    drafts.update(draft, procedures_expected_on=date(2027, 1, 12), actor=applicant.user)
    assert "procedures" not in missing(draft)


def test_a_foreign_company_needs_no_regon_and_is_no_domestic_investment_firm():
    assert Applicant(country="DE").filed().state == "filed"
    assert lacking_answers(brokerage(country="DE").draft()) == {"category"}


@pytest.mark.parametrize(
    ("answers", "lacks"),
    [
        ({"equity": Decimal("400000.00")}, set()),
        ({"equity": Decimal("399999.99")}, {"equity_waiver_grounds"}),
        ({"equity": 0, "equity_waiver_grounds": "Mały wytwórca."}, set()),
        ({"is_legal_person": False}, {"is_legal_person"}),
        ({"category": Category.CREDIT_INSTITUTION, "equity": None}, set()),
    ],
)
def test_the_otf_wants_a_legal_person_with_equity_or_grounds_for_a_waiver(
    applicant, answers, lacks
):
    assert lacking_answers(applicant.draft(Venue.OTF, **answers)) == lacks


@pytest.mark.parametrize(
    ("market", "answers", "lacks"),
    [
        (Market.TGE24, {}, set()),
        (Market.TGE24, {"clearing": ""}, {"clearing"}),
        (Market.TGE24, {"clearing": "indirect"}, {"clearing_participant"}),
        (Market.TGE24, {"first_session_on": None}, {"first_session_on"}),
        (Market.EUA, {"union_registry_account": ""}, {"union_registry_account"}),
        (Market.EUA, {"is_legal_person": False}, {"is_legal_person"}),
        (Market.RTPE, {"zup_code": "", "origin_register_account": ""}, set()),
        (Market.RTPE, {"use_unit": "", "power_licence": ""}, {"use_unit", "power_licence"}),
        (Market.RTPE, {"spot_access_markets": ["rtpg"]}, {"spot_access_markets"}),
        (Market.RTPG, {"zup_code": "", "gas_licence": ""}, {"zup_code", "gas_licence"}),
        (Market.RTPM, {"origin_register_account": ""}, {"origin_register_account"}),
    ],
)
def test_each_market_has_its_own_conditions(applicant, market, answers, lacks):
    draft = applicant.member_of(market.venue).draft(market.venue, [market], **answers)
    assert (draft.kind, lacking_answers(draft)) == ("admission", lacks)


def test_certificates_need_an_lei_and_a_lent_code_needs_its_lenders_statement(applicant):
    companies.edit(applicant.company, lei="", actor=applicant.user)
    draft = applicant.member_of(Venue.OTF).draft(Venue.OTF, zup_code_lender="Gazownia S.A.")
    assert lacking_answers(draft) == {"lei"}
    assert {"zup_code_loan", "power_licence", "clearing", "exam_certificates"} <= missing(draft)

    drafts.update(draft, declarations=["rules"], actor=applicant.user)
    assert {"wholesale", "resources", "procedures", "brokers"} <= missing(draft)


def test_on_the_rif_only_a_licensed_investment_firm_trades_for_clients(applicant):
    venue, both = Venue.RIF_FUTURES, {"client_account_markets": ["tge24"]}
    assert "client_account_markets" in missing(applicant.member_of(venue).draft(**both))

    draft = brokerage().member_of(venue).draft(brokerage_licence="not_required", **both)
    assert lacking_answers(draft) == {"brokerage_licence", "people"}


def test_a_market_of_another_venue_cannot_be_asked_for(applicant):
    with refused("wrong_market"):
        applicant.member_of(Venue.OTF).draft(Venue.OTF, own_account_markets=["eua"])


def test_a_listed_person_is_reachable_and_listed_once(applicant):
    draft, user = applicant.draft(), applicant.user
    person = {"full_name": "Jan Kontakt", "position": "Dyrektor", "email": "jan@firma.example"}
    with refused("phone_required"):
        drafts.add_person(draft, to="contacts", actor=user, **person)
    drafts.add_person(draft, to="contacts", mobile="500", actor=user, **person)
    with refused("already_listed"):
        drafts.add_person(draft, to="contacts", mobile="500", actor=user, **person)
    with refused("not_on_this_form"):
        drafts.add_person(draft, to="brokers", actor=user, **person)


def test_an_upload_has_limits_of_type_and_size(applicant):
    draft, limit = applicant.draft(), 10 * 2**20

    def attach(content):
        return drafts.attach(draft, paper="other", file=scan(content=content), actor=applicant.user)

    with refused("file_type"):
        attach(b"MZ")
    with refused("file_too_large"):
        attach(b"%PDF-".ljust(limit + 1))
    assert attach(b"%PDF-".ljust(limit)).document.size == limit


def test_a_signature_covers_only_the_answers_that_were_printed(applicant):
    draft, user = applicant.sign(applicant.draft()), applicant.user
    first = drafts.issue_form(draft, actor=user)
    assert (missing(draft), drafts.issue_form(draft, actor=user)) == (set(), first)

    companies.edit(applicant.company, city="Radom", actor=user)

    assert missing(draft) == {"signed_form_outdated"}
    with refused("form_not_issued"):
        drafts.attach(draft, paper=Paper.SIGNED_FORM, file=scan(), actor=user)
    assert drafts.issue_form(draft, actor=user) != first
    drafts.attach(draft, paper=Paper.SIGNED_FORM, file=scan(), actor=user)
    assert missing(draft) == set()
    assert draft.attachments.filter(paper=Paper.SIGNED_FORM).count() == 1


def test_the_forms_print_in_polish_with_their_lists():
    applicant = brokerage(name="Zażółć <b>gęślą</b> S.A.", client_broker="Kamil Kliencki")
    first = pdf_text(drafts.issue_form(applicant.draft(), actor=applicant.user))
    draft = applicant.member_of(Venue.OTF).draft(Venue.OTF)
    second = pdf_text(drafts.issue_form(draft, actor=applicant.user))

    for words in ("Zażółć <b>gęślą</b> S.A.", "Firma inwestycyjna", "Wzór nr 1", "Wzór nr 2"):
        assert words in first
    for words in ("o dopuszczenie", "12 stycznia 2027", "USE-DEMO", "giełdowych", "Kamil Kliencki"):
        assert words in second


@pytest.mark.parametrize(("days", "is_reused"), [(90, True), (91, False)])
def test_the_next_venues_form_starts_from_the_last_with_its_recent_papers(
    applicant, clock, days, is_reused
):
    applicant.filed()
    clock.shift(timedelta(days=days))

    lacks = missing(drafts.start(venue=Venue.RIF_ALLOWANCES, actor=applicant.user))

    assert lacks - PAPERS == {"rules", "arbitration", "updates", "procedures"}
    assert {"fee_transfer", "signed_form"} <= lacks
    assert ("register_extract" not in lacks) == is_reused


def test_a_filed_application_cannot_be_changed_even_in_the_database(applicant):
    filed = applicant.filed()
    with refused("wrong_state"):
        drafts.update(filed, is_in_group=True, actor=applicant.user)
    for change in (
        lambda: Application.objects.update(category="investment_firm"),
        lambda: filed.signatories.update(full_name="Ktoś Inny"),
        lambda: filed.attachments.all().delete(),
    ):
        with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
            change()


def test_filing_needs_a_confirmed_address(applicant):
    applicant.user.email_confirmed_at = None
    with refused("email_unconfirmed"):
        applicant.filed()


def test_a_members_tax_number_cannot_apply_again_as_another_company(applicant):
    member = Applicant().member_of(Venue.OTF).company
    companies.edit(applicant.company, vat_number=member.vat_number, actor=applicant.user)
    with refused("tax_number_taken"):
        applicant.filed()
