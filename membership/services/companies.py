"""A company's data: freely edited at first, and reported with history once they are on file."""

from datetime import date
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require, require_company
from core.calendar import today
from core.errors import Conflict, Refusal
from core.models import Company
from core.roles import Role
from core.services import documents, notices
from core.text import phrase, verbatim
from core.workflow import advance, lock
from membership import identifiers
from membership.dossier.questions import COMPANY_FIELDS
from membership.dossier.sheet import current_owners
from membership.models import BeneficialOwner, DataChange, Membership
from membership.selectors.applications import DECIDERS, is_on_file
from membership.services import screening
from membership.services.validation import check_room, check_text, fill, read_country

# These need no proof, so they are recorded as soon as they are reported.
CONTACT_FIELDS = frozenset({"phone", "fax", "email", "website", "correspondence_address"})
_NEVER_BLANK = ("street", "city", "phone", "email", "vat_number")
OWNER = "beneficial_owner"

Change = dict[str, str]


@transaction.atomic
def edit(company: Company, *, actor: Actor, **values: str) -> Company:
    """Fill in the company's data, until an application puts them on file."""
    require_company(actor, company, representative=True)
    company = lock(company)
    if is_on_file(company):
        raise Conflict("data_on_file", _("The data are on file. Report a change instead."))
    if changes := _apply(company, values):
        company.save()
        summary = _("Edited the company's data")
        audit.record("company.edit", summary, actor=actor, about=company, changes=changes)
    return company


@transaction.atomic
def report_change(
    company: Company,
    *,
    description: str = "",
    file: UploadedFile | None = None,
    actor: Actor,
    **values: str,
) -> DataChange:
    """Report new company data, or describe a change in anything else that was applied with."""
    require_company(actor, company, representative=True)
    company = lock(company)
    if not is_on_file(company):
        raise Conflict("not_on_file", _("The data are not on file yet. Edit them directly."))
    changes = _apply(Company.objects.get(pk=company.pk), values)
    if not changes and not description.strip():
        raise Refusal("no_change", _("Change a value, or describe what has changed."))
    for item in changes:
        if item["field"] in _NEVER_BLANK:
            check_text(item["new"], item["field"])
    change = DataChange.objects.create(company=company, changes=changes, description=description)
    if file:
        change.document = documents.attach(
            file,
            kind="data_change",
            title=f"Zmiana danych: {company}",
            about=change,
            roles=DECIDERS,
            company=company,
            actor=actor,
        )
        change.save()
    audit.record("datachange.report", _("Reported a change of data"), actor=actor, about=change)
    if not description.strip() and {item["field"] for item in changes} <= CONTACT_FIELDS:
        return _record(change, actor)
    return change


@transaction.atomic
def record_change(change: DataChange, *, actor: Actor) -> DataChange:
    """Accept a reported change. The company's data change now, and are screened again."""
    require(actor, Role.OFFICER)
    change = _record(change, actor)
    title = _("Your change of data is recorded")
    _tell(change, "data_change.recorded", title)
    return change


@transaction.atomic
def reject_change(change: DataChange, *, reason: str, actor: Actor) -> DataChange:
    require(actor, Role.OFFICER)
    change = lock(change, "reject")
    change.reason, change.decided_at = check_text(reason, "reason"), timezone.now()
    advance(change, "reject", actor=actor, reason=reason)
    _tell(change, "data_change.rejected", _("Your change of data was not accepted"))
    return change


@transaction.atomic
def add_owner(
    company: Company, *, full_name: str, citizenship: str, born_on: date | None = None, actor: Actor
) -> BeneficialOwner:
    require_company(actor, company, representative=True)
    company = lock(company)
    check_room(current_owners(company))
    if born_on and born_on > today():
        raise Refusal("future_date", _("The day has not come yet."), field="born_on")
    owner = BeneficialOwner(company=company, born_on=born_on)
    fill(owner, {"full_name": full_name, "citizenship": read_country(citizenship, "citizenship")})
    owner.save()
    _note_owner(company, {"field": OWNER, "old": "", "new": owner.full_name}, actor)
    return owner


@transaction.atomic
def remove_owner(company: Company, *, owner: BeneficialOwner, actor: Actor) -> Company:
    require_company(actor, company, representative=True)
    company = lock(company)
    if not current_owners(company).filter(pk=owner.pk).update(removed_at=timezone.now()):
        raise Conflict("not_listed", _("This item is not on the list."))
    if is_on_file(company) and not current_owners(company).exists():
        raise Conflict("last_owner", _("Name the new beneficial owner before removing the last."))
    _note_owner(company, {"field": OWNER, "old": owner.full_name, "new": ""}, actor)
    return company


def namesake(company: Company) -> Company | None:
    """Another company with the same tax number that is a member."""
    members = Membership.objects.not_ended().exclude(company=company).values("company")
    same = Company.objects.filter(vat_number=company.vat_number, country=company.country)
    return same.filter(pk__in=members).exclude(vat_number="").first()


def check_no_namesake(company: Company) -> None:
    if other := namesake(company):
        message = _("The member %(name)s has this tax number. Ask it for a login instead.")
        raise Conflict("tax_number_taken", phrase(message, name=other.name), field="vat_number")


def _apply(company: Company, values: dict[str, Any]) -> list[Change]:
    """Set the values as they will be stored, and list what differs."""
    if unknown := values.keys() - set(COMPANY_FIELDS):
        raise Refusal("unknown_field", _("There is no such field."), field=min(unknown))
    old = {name: getattr(company, name) for name in COMPANY_FIELDS}
    values = dict(values)
    if "country" in values:
        values["country"] = read_country(values["country"], "country")
    new = old | values
    if values.keys() & {"country", "vat_number"}:
        values["vat_number"] = identifiers.read_vat_number(new["vat_number"], new["country"])
    for name, read in (("regon", identifiers.read_regon), ("lei", identifiers.read_lei)):
        if name in values:
            values[name] = read(values[name])
    fill(company, values)
    return [
        {"field": name, "old": value, "new": getattr(company, name)}
        for name, value in old.items()
        if value != getattr(company, name)
    ]


def _record(change: DataChange, actor: Actor) -> DataChange:
    company = lock(change.company)
    change = lock(change, "record")
    values = {item["field"]: item["new"] for item in change.changes}
    # Another change may have been recorded since this one was reported: history keeps what was.
    change.changes = _apply(company, values)
    if values.keys() & {"country", "vat_number"}:
        check_no_namesake(company)
    company.save()
    change.decided_at = timezone.now()
    advance(change, "record", actor=actor)
    screening.screen(company)
    return change


def _note_owner(company: Company, item: Change, actor: Actor) -> None:
    summary = _("Changed the beneficial owners")
    audit.record("company.change_owners", summary, actor=actor, about=company, changes=[item])
    if not is_on_file(company):
        return
    change = DataChange.objects.create(
        company=company, state=DataChange.State.RECORDED, changes=[item], decided_at=timezone.now()
    )
    title = phrase(_("%(company)s has changed its beneficial owners"), company=company)
    notices.tell_role(Role.OFFICER, "data_change.owners", title, about=change)
    screening.screen(company)


def _tell(change: DataChange, kind: str, title: Any) -> None:
    notices.tell_company(
        change.company,
        kind,
        title,
        verbatim(change.reason) if change.reason else "",
        about=change,
        link=change.get_absolute_url(),
        data={"data_change": change.pk},
    )
