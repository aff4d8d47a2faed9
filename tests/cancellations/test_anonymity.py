"""SZO §46: nothing that another member can get names the applicant."""

import html
import re
from urllib.parse import urlsplit

from django.urls import NoReverseMatch, get_resolver, reverse

from cancellations.services import answers, decisions, requests, review, suspensions
from core import selectors
from core.models import Document, Email
from tests.cancellations.factories import accept, consent, current, filed_case
from tests.helpers import api, browser, pdf_text
from tests.trading.factories import make_trade

# Staff and the applicant name it wherever they can type, also in a form that no filter knows.
SLIP = "Dotyczy Alfa Omyłka S.A. (ALFAX), a także Alfy Omyłki."
APPLICANT = re.compile(r"Alf[ay]\W+Omy|ALFAX|Wnioskując", re.IGNORECASE)
# Whatever lists this member, who has no part in the case, is a directory of members.
BYSTANDER = "Delta Daleka"


def pages(client, starts):
    """Every page that links lead to, short of the directories of members."""
    queue, seen = list(starts), set(starts)
    while queue:
        reply = client.get(url := queue.pop(), follow=True)
        text = "" if reply.streaming else html.unescape(reply.content.decode(errors="replace"))
        if BYSTANDER in text:
            continue
        yield url, text
        links = {urlsplit(link).path for link in re.findall(r'href="(/[^"]*)"', text)}
        onward = {link for link in links - seen if not link.startswith(("/static/", "/api/"))}
        queue += onward
        seen |= onward


def replies(client):
    """Every list of the API."""
    names = get_resolver().namespace_dict["api"][1].reverse_dict
    for name in sorted(name for name in names if isinstance(name, str) and name.endswith("-list")):
        try:
            url = reverse(f"api:{name}")
        except NoReverseMatch:
            continue
        reply = client.get(url + ("?limit=1000" if name == "feed-list" else ""))
        if not reply.streaming and BYSTANDER not in reply.text:
            yield url, reply.text


def test_nothing_that_another_member_can_get_names_the_applicant(futures, a, b, c, d, chair, board):
    trade = make_trade(futures, volume=10, buyer=a, seller=b)
    make_trade(futures, buyer=c, seller=b)
    case = filed_case(trade, explanation=SLIP)
    review.return_for_correction(case, reason=SLIP, actor=chair)
    requests.correct_request(case, trades=[trade], errors=["side"], explanation=SLIP, actor=a)
    case = accept(case)
    suspensions.suspend(case, actor=chair)
    answers.extend(case, minutes=5, reason=SLIP, actor=board)
    review.log_call(case, company=b.company, subject="notice", note=SLIP, actor=chair)
    portal, client = browser(b), api(b)
    detail = f"/api/v1/cancellations/{case.pk}/"
    seen = {
        "form": portal.get(reverse("cancellation-step", args=[case.pk, "answer"])).text,
        "open case": portal.get(case.get_absolute_url()).text,
        "answer": client.post(detail + "answer/", {"consent": True}, format="json").text,
        "withdrawal": client.post(detail + "withdraw/").text,
    }
    decisions.decide(consent(case, c.company), cancel=True, reason=SLIP, actor=board)
    case = current(case)

    seen |= dict(pages(portal, ["/", reverse("alerts")])) | dict(replies(client))
    seen[detail] = client.get(detail).text
    theirs = Email.objects.filter(to__in=[b.email, c.email])
    seen |= {f"e-mail {each.pk}": each.subject + each.body for each in theirs}
    seen |= {f"{each}": f"{each.titles} {each.bodies}" for each in selectors.notices(b)}
    files = selectors.documents(b) | Document.objects.filter(pk__in=theirs.values("attachments"))
    for file in files.filter(media_type="application/pdf"):
        seen[f"file {file.pk}"] = f"{file.filename} {pdf_text(file)}"

    assert {case.get_absolute_url(), case.resolution.get_absolute_url(), "/api/v1/feed/"} < set(
        seen
    )
    assert sum(where.startswith("file ") for where in seen) >= 3
    assert [where for where, text in seen.items() if APPLICANT.search(text)] == []
    assert case.number not in portal.get(reverse("search"), {"q": "Alfa"}).text
    for hidden in ("applicant", "order", "errors"):
        assert client.get(detail).data[hidden] is None
    # The same search does find it where it belongs.
    assert APPLICANT.search(api(a).get(detail).text)


def test_the_applicant_and_the_other_parties_are_not_named_to_one_another(futures, a, b, c, board):
    trade = make_trade(futures, volume=10, buyer=a, seller=b)
    make_trade(futures, buyer=c, seller=c)
    case = accept(filed_case(trade))
    answers.answer(case, consent=False, reason="My, Beta Korzyść, odmawiamy.", actor=b)
    decisions.decide(case, cancel=False, reason="Odmowa: beta  korzyść (BETAX).", actor=board)
    for reader in (a, c):
        seen = [
            browser(reader).get(case.get_absolute_url()).text,
            api(reader).get(f"/api/v1/cancellations/{case.pk}/").text,
            *(str(document.facts) for document in selectors.documents(reader)),
            *(notice.title + notice.body for notice in selectors.notices(reader)),
        ]
        assert not re.search(r"beta\s+korz|BETAX|Borys", " ".join(seen), re.IGNORECASE)
    assert "Odmowa: […] ([…])." in browser(a).get(case.get_absolute_url()).text
