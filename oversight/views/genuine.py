"""What the public can check: a document, and the heads of the hash chains."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ImproperlyConfigured
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from core import seal
from core.errors import Refusal
from core.models import User
from core.roles import EVERYONE
from core.text import phrase
from core.ui.cells import Column, Link
from core.ui.portal import PortalPages
from core.ui.sections import Section, table
from oversight.chains import CHAINS
from oversight.models import ChainHead
from oversight.selectors.chains import heads
from oversight.selectors.genuine import SHA256_PATTERN, is_genuine

CHECK_TITLE = _("Is this document genuine?")


class CheckForm(forms.Form):
    file = forms.FileField(
        label=_("PDF file"), required=False, widget=forms.FileInput(attrs={"accept": ".pdf"})
    )
    sha256 = forms.RegexField(
        SHA256_PATTERN,
        label=_("Or its SHA-256"),
        help_text=_("If you would rather not send the file."),
        error_messages={"invalid": _("A SHA-256 has 64 hexadecimal digits.")},
        required=False,
        strip=True,
    )


@login_not_required
def check_document(request: HttpRequest) -> HttpResponse:
    form = CheckForm(request.POST, request.FILES) if request.method == "POST" else CheckForm()
    context: dict[str, Any] = {"title": CHECK_TITLE, "form": form}
    if form.is_valid():
        try:
            context["genuine"] = is_genuine(**form.cleaned_data)
        except Refusal as refusal:
            form.add_error(refusal.field or None, str(refusal))
    with suppress(ImproperlyConfigured):
        context["fingerprint"] = seal.fingerprint()
    return TemplateResponse(request, "oversight/genuine.html", context)


def _code(digest: str) -> str:
    return format_html("<code>{}</code>", digest)


class ChainHeadPages(PortalPages):
    name = "chain-head"
    title = _("Daily heads of the records")
    introduction = _(
        "Every night the exchange publishes one hash of its audit trail, its journal and its "
        "documents. Keep a copy: no earlier record can then be changed without it showing."
    )
    empty = _("The first head is published after midnight.")
    roles = EVERYONE
    is_public = True
    columns = ["day", "published_at", (_("Head (SHA-256)"), lambda head: _code(head.digest))]
    facts = [*columns, (_("Previous head"), lambda head: _code(head.previous))]
    shows_documents = False

    def visible(self, user: Any) -> QuerySet[ChainHead]:
        return heads()

    def heading(self, record: ChainHead, user: User) -> str:
        return str(phrase(_("Head for %(day)s"), day=record.day))

    def list_links(self, user: User) -> list[Link]:
        return [Link(CHECK_TITLE, reverse("check-document"))]

    def sections(self, record: ChainHead, user: User) -> Iterable[Section]:
        columns: list[Column] = [
            (_("Chain"), lambda name: CHAINS[name].label),
            (_("Records"), lambda name: record.chains[name]["position"]),
            ("SHA-256", lambda name: _code(record.chains[name]["digest"])),
        ]
        yield table(_("Chains"), sorted(record.chains), columns, user)
