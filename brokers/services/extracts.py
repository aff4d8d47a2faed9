"""The register's extract: who could trade for a member on a day, as a numbered PDF."""

from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from brokers.selectors import history
from brokers.selectors.register import READERS
from core import audit
from core.actors import require
from core.calendar import WARSAW, warsaw_date
from core.models import Company, Document, User
from core.numbering import next_number
from core.roles import INSIDERS
from core.services import documents
from core.text import phrase, show
from core.venues import Venue


@transaction.atomic
def issue_extract(*, company: Company | None = None, day: date, actor: User) -> Document:
    """Issue the extract. One that staff or an auditor asks for is not shown to the member."""
    require(actor, *READERS)
    company = history.subject(actor, company)
    stints = history.who_could_trade(actor, company, day)
    number = next_number("register_extract")
    with translation.override("pl"):
        venues = [
            {"name": venue.official_name, "rows": rows}
            for venue in Venue
            if (rows := [_row(s, day) for s in stints if s.authorisation.venue == venue])
        ]
    document = documents.issue_pdf(
        kind="register_extract",
        title=f"Wyciąg z rejestru maklerów nr {number}",
        template="documents/register_extract.html",
        facts={
            "company": {"name": company.name, "code": company.code, "address": company.address},
            "day": day,
            "venues": venues,
            "asked_by": actor.full_name,
        },
        about=company,
        roles=INSIDERS,
        company=actor.company,
    )
    summary = phrase(_("Issued an extract from the broker register for %(day)s"), day=day)
    audit.record("register.extract", summary, actor=actor, about=company, number=number)
    return document


def clock(moment: datetime, day: date) -> str:
    """A time of the day, whose end is 24:00."""
    return f"{moment.astimezone(WARSAW):%H:%M:%S}" if warsaw_date(moment) == day else "24:00:00"


def _row(stint: history.Stint, day: date) -> dict[str, Any]:
    terms = stint.authorisation
    return {
        "name": terms.engagement.full_name,
        "login": terms.engagement.user.username,
        "is_supervising": terms.is_supervising,
        "level": terms.get_level_display(),
        "accounts": show(terms.accounts),
        "markets": show(stint.markets),
        "certificate": terms.certificate.number,
        "licence": terms.knf_licence_number,
        "is_exempt": bool(terms.licence_exemption),
        "start": clock(stint.start, day),
        "end": clock(stint.end, day),
    }
