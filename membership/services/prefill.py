"""A new form starts from the company's last one, so that nothing is typed or uploaded twice."""

from datetime import timedelta
from typing import Any

from django.db import models
from django.utils import timezone

from membership.dossier import questions
from membership.models import Application, Paper

Kind = Application.Kind
# What a company need not upload again for another venue, while it is recent.
_REUSABLE = (
    Paper.REGISTER_EXTRACT, Paper.TAX_NUMBERS, Paper.FINANCIAL_STATEMENTS, Paper.F01,
    Paper.TAX_RETURN, Paper.NO_ARREARS, Paper.BROKERAGE_LICENCE,
)  # fmt: skip
_RECENT = timedelta(days=90)
_NEVER_COPIED = {"declarations", "cause_removed", "first_session_on", "procedures_expected_on"}


def save_prefilled(application: Application) -> None:
    earlier = application.company.applications.exclude(filed_at=None)
    same_form = models.Q(kind=Kind.MEMBERSHIP)
    earlier = earlier.filter(same_form if application.is_for_membership else ~same_form)
    source = earlier.filter(venue=application.venue).first() or earlier.first()
    if source:
        for name in set(questions.fields_of(application, any_market=True)) - _NEVER_COPIED:
            if source.venue == application.venue or not name.endswith("_markets"):
                setattr(application, name, getattr(source, name))
    if application.category not in questions.categories(application.venue):
        application.category = ""
    if application.kind == Kind.SCOPE:
        _start_from_present_scope(application)
    application.save()
    if source:
        _copy_lists(source, application)


def _start_from_present_scope(application: Application) -> None:
    membership = questions.membership_behind(application)
    held = membership.admissions.filter(effective_until=None) if membership else ()
    application.own_account_markets = sorted(a.market for a in held if a.account == "own")
    application.client_account_markets = sorted(a.market for a in held if a.account == "client")


def _copy_lists(source: Application, application: Application) -> None:
    recent = timezone.now() - _RECENT
    lists: list[Any] = [
        source.attachments.filter(paper__in=_REUSABLE, document__created_at__gte=recent)
    ]
    if application.is_for_membership:
        lists += [source.signatories.all(), source.contacts.all()]
    elif application.kind == Kind.ADMISSION:
        lists.append(source.brokers.all())
    for rows in lists:
        copies = list(rows)
        for row in copies:
            row.pk, row.application = None, application
        rows.model.objects.bulk_create(copies)
