"""The second step of a login, and the gate that holds a session until it is taken."""

from base64 import b32encode
from collections.abc import Callable
from typing import Any

import segno
from django import forms
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from core.errors import Refusal
from core.services import second_factor
from core.ui.portal import UserRequest

PASSED = "second_factor_passed"


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Six-digit code from your authenticator app"),
        max_length=12,
        widget=forms.TextInput(
            {"inputmode": "numeric", "autocomplete": "one-time-code", "autofocus": True}
        ),
    )


def gate(view: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. A session that has shown only a password reaches nothing but the second step."""

    def guarded(request: HttpRequest) -> HttpResponse:
        if request.user.is_authenticated and not request.session.get(PASSED):
            if request.path not in map(reverse, ("second-factor", "logout", "set_language")):
                return redirect_to_login(request.get_full_path(), "second-factor")
            request.is_half_logged_in = True  # type: ignore[attr-defined]
        return view(request)

    return guarded


@never_cache
def second_step(request: UserRequest) -> HttpResponse:
    user = request.user
    is_set_up = second_factor.is_set_up(user)
    context: dict[str, Any] = {"title": _("Two-step login")}
    if is_set_up and request.session.get(PASSED):
        return TemplateResponse(request, "registration/second_factor.html", context)
    if not is_set_up:
        device = second_factor.begin_set_up(actor=user)
        context["picture"] = segno.make(device.config_url).svg_data_uri(scale=4, light="#fff")
        context["secret"] = b32encode(device.bin_key).decode()
    form = CodeForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            second_factor.check_code(code=form.cleaned_data["code"], actor=user)
        except Refusal as refusal:
            form.add_error("code", str(refusal))
        else:
            request.session.cycle_key()
            request.session[PASSED] = True
            onward = request.GET.get("next", "")
            is_ours = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
            return redirect(onward if is_ours else reverse("home"))
    return TemplateResponse(request, "registration/second_factor.html", context | {"form": form})
