from django import forms
from django.http import Http404, HttpResponseBase, StreamingHttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.errors import Refusal
from core.forms import DayField
from core.ui.cells import Link
from core.ui.portal import UserRequest, for_roles
from core.views.documents import send_chunks
from oversight.selectors import files
from oversight.services import evidence
from oversight.views.timelines import ENQUIRY, TITLE


class PeriodForm(forms.Form):
    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"))


def send_pack(pack: evidence.Pack) -> StreamingHttpResponse:
    return send_chunks(filter(None, pack.content), pack.filename, "application/zip")


@for_roles(files.READERS)
def period_pack(request: UserRequest) -> HttpResponseBase:
    form = PeriodForm(request.GET or None)
    if form.is_valid():
        try:
            return send_pack(evidence.pack_period(actor=request.user, **form.cleaned_data))
        except Refusal as refusal:
            form.add_error(refusal.field, str(refusal))
    context = {
        "title": _("Evidence pack for a period"),
        "parent": Link(TITLE, reverse("timeline-search")),
        "introduction": _(
            "A ZIP of the period's documents, data and hash chains, with a manifest that "
            "sha256sum -c checks. A case's own pack is on its page."
        ),
        "form": form,
        "submit": _("Download"),
    }
    return TemplateResponse(request, ENQUIRY, context)


@for_roles(files.READERS)
def case_pack(request: UserRequest, kind: str, pk: int) -> HttpResponseBase:
    if kind not in files.CASES or (case := files.subject(request.user, kind, pk)) is None:
        raise Http404
    return send_pack(evidence.pack_case(case, actor=request.user))
