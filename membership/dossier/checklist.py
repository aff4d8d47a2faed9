"""What an officer verifies before an application counts as complete."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.venues import Venue
from membership.dossier import questions
from membership.models import Application, Paper


def checklist(application: Application) -> dict[str, StrOrPromise]:
    items: dict[str, StrOrPromise] = {
        "signed_form": _("The signed form matches the answers, and the right people signed it")
    }
    items |= {paper.value: paper.label for paper in questions.required_papers(application)}
    if application.is_for_membership:
        items["category"] = _("The applicant belongs to the category that it names")
        items["owners"] = _("The beneficial owners agree with the public register")
        if application.statements_url:
            items[Paper.FINANCIAL_STATEMENTS.value] = Paper.FINANCIAL_STATEMENTS.label
    elif application.venue == Venue.OTF:
        items["markets"] = _("Spot-market access, units, codes and accounts are confirmed")
    if application.cause_removed:
        items["cause_removed"] = _("The cause of the last refusal is removed")
    return items


def unverified(application: Application) -> list[StrOrPromise]:
    items = checklist(application).items()
    return [label for code, label in items if code not in application.verified]
