"""A step is a button, a form and a service. The admin and the portal run it the same way."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.errors import Conflict, Refusal
from core.forms import StepForm
from core.models import AuditEntry, User
from core.roles import Role
from core.ui.cells import page_url
from core.workflow import allows

DONE = _("Done.")
MOST_SENTENCES = 3


@dataclass(frozen=True)
class Step:
    """Calls `service(record, actor=user, **cleaned_data)`, with no record if it is a list's step.

    `roles`, `transition` and `when` decide who sees the button; the service still does the
    checking. It may return a record, whose page comes next, or a response of its own.
    """

    slug: str
    label: StrOrPromise
    service: Callable[..., Any]
    roles: Collection[Role]
    form: type[StepForm] = StepForm
    transition: str = ""
    when: Callable[[Any, User], object] | None = None
    explanation: StrOrPromise = ""
    done: StrOrPromise | Callable[[Any], StrOrPromise] = DONE
    danger: bool = False
    # A side step: its button is never the page's main one.
    quiet: bool = False
    template: str = "core/step.html"
    # Shows the service's `result` once, in place of the message and the redirect.
    result_template: str = ""

    def is_offered(self, record: Any, user: Any) -> bool:
        if getattr(user, "role", None) not in self.roles:
            return False
        if self.transition and not allows(record, self.transition):
            return False
        return self.when is None or bool(self.when(record, user))


def for_representative(record: Any, user: User) -> bool:
    """A step's `when`."""
    return user.is_representative


def run_step(
    request: HttpRequest,
    step: Step,
    record: Any,
    *,
    back: str,
    around: dict[str, Any] | None = None,
) -> HttpResponse:
    """Show the step's form, or carry it out. `around` is the context of a page that embeds it."""
    user = request.user
    if not isinstance(user, User) or user.role not in step.roles:
        raise PermissionDenied
    if not step.is_offered(record, user):
        messages.warning(request, _("This step is not available now. The page is up to date."))
        return redirect(back)
    if request.method == "POST":
        form = step.form(request.POST, request.FILES, user=user, record=record)
    else:
        form = step.form(user=user, record=record, initial=request.GET.dict())
    if form.is_valid():
        last_entry = AuditEntry.objects.values_list("id", flat=True).first() or 0
        subject = () if record is None else (record,)
        try:
            result = step.service(*subject, actor=user, **form.cleaned_data)
        except Refusal as refusal:
            if isinstance(refusal, Conflict) and not form.fields:
                messages.error(request, str(refusal))
                return redirect(back)
            form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))
        else:
            if isinstance(result, HttpResponse) and step.done is DONE:
                return result
            if not step.result_template:
                return _after(request, _done(step, record, result, user, last_entry), result, back)
            shown = {"title": step.label, "result": result, "back": back}
            response = TemplateResponse(request, step.result_template, shown)
            add_never_cache_headers(response)
            return response
    context = {"title": step.label, "step": step, "form": form, "record": record, "back": back}
    return TemplateResponse(request, step.template, (around or {}) | context)


def _done(step: Step, record: Any, result: Any, user: User, last_entry: int) -> StrOrPromise:
    """For a step with no words of its own, its user reads what it entered in the audit trail."""
    words = step.done(result) if callable(step.done) else step.done
    if words is not DONE:
        return words
    entries = AuditEntry.objects.filter(user=user, id__gt=last_entry).order_by("id")
    subjects = [each for each in (result, record) if isinstance(each, models.Model) and each.pk]
    readable = entries if user.is_staff else entries.filter(company=user.company_id)
    told = next(filter(None, map(entries.about, subjects)), readable.reverse()[:1])
    sentences = dict.fromkeys(f"{entry.summary.removesuffix('.')}." for entry in told)
    return " ".join(list(sentences)[-MOST_SENTENCES:]) or DONE


def _after(request: HttpRequest, done: StrOrPromise, result: Any, back: str) -> HttpResponse:
    messages.success(request, done)
    if isinstance(result, HttpResponse):
        return result
    onward = page_url(result, request.user) if isinstance(result, models.Model) else ""
    return redirect(onward or back)
