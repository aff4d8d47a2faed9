"""Reads, scoped to who asks. What a user may not see looks as if it did not exist."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.contrib.contenttypes.models import ContentType
from django.db import models
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils import timezone
from django_stubs_ext import StrOrPromise

from core.models import Amendment, AuditEntry, Document, Notice, Resolution, User
from core.roles import INSIDERS, Role
from core.rules import PARAMETERS, Timeline, scope_label

Visitor = User | AnonymousUser
AUDIT_READERS = frozenset({Role.AUDITOR, Role.BOARD, Role.COUNCIL})


def _public_or_own(visitor: Visitor) -> Q:
    company_id = getattr(visitor, "company_id", None)
    return Q(is_public=True) | Q(company=company_id) if company_id else Q(is_public=True)


def documents(visitor: Visitor) -> QuerySet[Document]:
    readable = _public_or_own(visitor)
    if isinstance(visitor, User):
        if visitor.role == Role.AUDITOR:
            readable |= Q(is_encrypted=False)
        readable |= Q(roles__contains=[visitor.role])
    return Document.objects.filter(readable)


def resolutions(visitor: Visitor) -> QuerySet[Resolution]:
    """Each has `pdf_id`: the fullest copy that the visitor may read."""
    copies = documents(visitor).filter(
        kind="resolution",
        about_type=ContentType.objects.get_for_model(Resolution),
        about_id=OuterRef("pk"),
    )
    fullest = copies.order_by("is_public", "id").values("id")[:1]
    found = Resolution.objects.annotate(pdf_id=Subquery(fullest)).select_related("company")
    if is_insider(visitor):
        return found
    return found.filter(_public_or_own(visitor), state=Resolution.State.ADOPTED)


def notices(visitor: Visitor) -> QuerySet[Notice]:
    readable = _public_or_own(visitor)
    if isinstance(visitor, User):
        if visitor.role == Role.AUDITOR:
            return Notice.objects.all()
        readable |= Q(role=visitor.role)
    return Notice.objects.filter(readable)


def unread_notices(user: User) -> int:
    return notices(user).filter(created_at__gt=user.notices_read_at).count()


def audit_trail(user: User) -> QuerySet[AuditEntry]:
    if user.role in AUDIT_READERS:
        return AuditEntry.objects.select_related("company", "about_type")
    return AuditEntry.objects.none()


def history_of(record: models.Model) -> QuerySet[AuditEntry]:
    """A record's own entries and those of the resolutions on it, oldest first."""
    decisions = AuditEntry.objects.filter(
        about_type=ContentType.objects.get_for_model(Resolution),
        about_id__in=Resolution.objects.about(record).values("id"),
    )
    return (AuditEntry.objects.about(record) | decisions).order_by("id")


def is_insider(visitor: Visitor) -> bool:
    return isinstance(visitor, User) and visitor.role in INSIDERS


@dataclass(frozen=True)
class RuleInForce:
    parameter: str
    label: StrOrPromise
    scope: str
    scope_label: StrOrPromise
    value: Any
    basis: str
    is_sample: bool


def amendments(visitor: Visitor) -> QuerySet[Amendment]:
    hidden = [key for key, parameter in PARAMETERS.items() if parameter.confidential]
    return Amendment.objects.exclude(parameter__in=[] if is_insider(visitor) else hidden)


def rules_in_force(
    at: datetime | None = None, *, visitor: Visitor | None = None
) -> list[RuleInForce]:
    """With no visitor, those that are published."""
    at, visitor = at or timezone.now(), visitor or AnonymousUser()
    adopted = list(amendments(visitor))
    rules = []
    for key, parameter in sorted(PARAMETERS.items()):
        if parameter.confidential and not is_insider(visitor):
            continue
        for declared, rule in parameter.rules.items():
            scope = str(declared or "")
            changes = [
                (change.effective_from, change.effective_until, parameter.decode(change.value))
                for change in adopted
                if (change.parameter, change.scope) == (key, scope)
            ]
            value = Timeline(rule.value, changes).at(at)
            is_sample = rule.sample and value == rule.value
            label = scope_label(scope)
            rules.append(
                RuleInForce(key, parameter.label, scope, label, value, rule.basis, is_sample)
            )
    return rules
