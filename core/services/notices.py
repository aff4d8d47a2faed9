"""Telling people. Titles and bodies are lazy messages, stored in both languages."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django_stubs_ext import StrOrPromise

from core import feed, signals
from core.models import Company, Document, Notice, User
from core.roles import Role
from core.services import emails
from core.text import in_each_language


def publish(
    kind: str,
    title: StrOrPromise,
    body: StrOrPromise = "",
    *,
    about: models.Model | None = None,
    link: str = "",
    data: dict[str, Any] | None = None,
) -> Notice:
    """A public notice: on the public page and in everyone's feed, with `data` for programs."""
    notice = _create(kind, title, body, about=about, link=link, is_public=True)
    _add_to_feed(notice, data)
    return notice


def tell_company(
    company: Company,
    kind: str,
    title: StrOrPromise,
    body: StrOrPromise = "",
    *,
    about: models.Model | None = None,
    link: str = "",
    data: dict[str, Any] | None = None,
    mail_to: Iterable[User | str] | None = None,
    attachments: Collection[Document] = (),
) -> Notice:
    """In the company's portal and feed, and by e-mail: to its representatives unless told."""
    notice = _create(kind, title, body, about=about, link=link, company=company)
    _add_to_feed(notice, data)
    if mail_to is None:
        mail_to = company.users.filter(is_active=True, is_representative=True)
    _mail(notice, mail_to, attachments)
    return notice


def tell_role(
    role: Role,
    kind: str,
    title: StrOrPromise,
    body: StrOrPromise = "",
    *,
    about: models.Model | None = None,
    link: str = "",
    document: Document | None = None,
) -> Notice:
    """To staff or an authority: in their list of notices, and by e-mail.

    What KNF, URE and the clearing house are told enters the register of reports, with `document`.
    """
    notice = _create(kind, title, body, about=about, link=link, role=role)
    _mail(notice, User.objects.filter(role=role, is_active=True), ())
    signals.role_told.send(Notice, notice=notice, document=document)
    return notice


def mark_read(*, actor: User) -> None:
    actor.notices_read_at = timezone.now()
    actor.save(update_fields=["notices_read_at"])


def _create(kind: str, title: StrOrPromise, body: StrOrPromise, **fields: Any) -> Notice:
    return Notice.objects.create(
        kind=kind, titles=in_each_language(title), bodies=in_each_language(body), **fields
    )


def _add_to_feed(notice: Notice, data: dict[str, Any] | None) -> None:
    described = {"notice": notice.pk, "title": notice.titles, **(data or {})}
    feed.publish(notice.kind, described, company=notice.company)


def _mail(
    notice: Notice, recipients: Iterable[User | str], attachments: Collection[Document]
) -> None:
    languages = dict(
        (r.email, r.language) if isinstance(r, User) else (r, "pl") for r in recipients
    )
    for address, language in languages.items():
        emails.queue(
            address,
            notice.titles[language],
            notice.bodies[language] or notice.titles[language],
            language=language,
            link=notice.link or reverse("notice-list"),
            attachments=attachments,
        )
