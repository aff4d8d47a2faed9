"""The audit trail. A service writes its entry in the transaction that makes the change."""

from typing import Any

from django.db import models
from django.utils import translation
from django.utils.functional import lazy
from django_stubs_ext import StrOrPromise

from core.actors import Actor, user_of
from core.models import AuditEntry, Company
from core.text import in_each_language


def record(
    action: str,
    summary: StrOrPromise,
    *,
    actor: Actor,
    about: models.Model | None = None,
    company: Company | None = None,
    **details: Any,
) -> AuditEntry:
    """`action` is a stable code such as `application.file`; `summary` says it in words."""
    user = user_of(actor)
    if company is None:
        company = about if isinstance(about, Company) else getattr(about, "company", None)
    with translation.override("pl"):
        return AuditEntry.objects.create(
            user=user,
            actor=f"{user.full_name} ({user.username})" if user else f"system ({actor})",
            action=action,
            summaries=in_each_language(summary),
            about=about,
            about_names=in_each_language(lazy(_name_of, str)(about)) if about else {},
            company=company,
            details=details,
        )


def _name_of(record: models.Model) -> str:
    return str(record)[:300]
