"""The filled form as it is printed, and the fingerprint that ties a signature to it."""

import hashlib
import json
from typing import Any

from django.db import models
from django.utils import translation
from django.utils.text import capfirst
from django_countries import countries
from django_stubs_ext import StrOrPromise

from core.models import Company
from core.text import show
from core.venues import Market, Venue
from membership.dossier import questions
from membership.dossier.questions import Part
from membership.models import Account, Application, BeneficialOwner, Declaration

Row = tuple[StrOrPromise, Any]


def label(model: type[models.Model], name: str) -> StrOrPromise:
    field: Any = model._meta.get_field(name)
    return capfirst(field.verbose_name) or ""


def answer(record: models.Model, name: str) -> Any:
    """A field's value in the form that `show` puts into words."""
    value = getattr(record, name)
    if name.endswith("_markets"):
        return [Market(market) for market in value] or None
    if name in ("country", "citizenship"):
        return countries.name(value) or value
    display = getattr(record, f"get_{name}_display", None)
    return display() if display else value


def company_rows(company: Company) -> list[Row]:
    return [(label(Company, name), answer(company, name)) for name in questions.COMPANY_FIELDS]


def answer_rows(application: Application, *parts: Part) -> list[Row]:
    names = [name for part in parts for name in questions.fields_in(part, application)]
    rows = [
        (label(Application, name), answer(application, name))
        for name in names
        if name != "declarations"
    ]
    return [(title, value) for title, value in rows if value not in (None, "")]


def declared(application: Application) -> list[Declaration]:
    asked = questions.declarations(application)
    return [each for each in asked if each in application.declarations]


def current_owners(company: Company | int) -> models.QuerySet[BeneficialOwner]:
    return BeneficialOwner.objects.filter(company=company, removed_at=None)


def fingerprint(application: Application) -> str:
    """Changes with anything that the form prints, and with nothing else, such as a translation."""
    company = application.company
    content: list[Any] = [
        application.pk,
        {name: getattr(application, name) for name in questions.fields_of(application)},
    ]
    if application.is_for_membership:
        content += [getattr(company, name) for name in questions.COMPANY_FIELDS]
        lists: list[Any] = [current_owners(company), application.signatories, application.contacts]
    else:
        content += [company.name, company.vat_number, company.lei]
        lists = [application.brokers]
    content += [list(people.values_list()) for people in lists]
    return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()


def facts(application: Application) -> dict[str, Any]:
    """For `documents/application.html`."""
    company, venue = application.company, Venue(application.venue)
    with translation.override("pl"):
        if application.is_for_membership:
            rows = company_rows(company) + answer_rows(application, Part.PROFILE)
            own = {
                "owners": [
                    [owner.full_name, answer(owner, "citizenship"), show(owner.born_on)]
                    for owner in current_owners(company)
                ],
                "signatories": list(application.signatories.values()),
                "contacts": list(application.contacts.values()),
            }
        else:
            rows = [
                (label(Company, name), getattr(company, name)) for name in ("vat_number", "lei")
            ]
            rows += answer_rows(application, Part.CONDITIONS)
            own = {
                "scope": [
                    [show(market), *((market, each) in application.scope for each in Account)]
                    for market in venue.markets
                ],
                "first_session_on": application.first_session_on,
                "brokers": [_broker(broker) for broker in application.brokers.all()],
            }
        rows += answer_rows(application, Part.DECLARATIONS)
        return own | {
            "kind": application.kind,
            "venue": venue.official_name,
            "company": company.name,
            "rows": [[str(title), show(value)] for title, value in rows],
            "declarations": [show(each) for each in declared(application)],
            "papers": [show(paper) for paper in questions.required_papers(application)],
            "fingerprint": fingerprint(application),
        }


def _broker(broker: Any) -> dict[str, Any]:
    names = ("full_name", "position", "phone", "mobile", "email", "is_supervising")
    return {name: getattr(broker, name) for name in names} | {
        "employment": broker.get_employment_display(),
        "licence": broker.knf_licence_number,
        "exemption": broker.get_licence_exemption_display(),
        "certificate": f"{broker.certificate_number} ({broker.exam_passed_on})",
        "accounts": show(broker.accounts),
    }
