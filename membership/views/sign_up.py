from django import forms
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from core.services import logins
from membership.services import sign_up as service


class SignUpForm(forms.Form):
    company_name = forms.CharField(label=_("Company name"), max_length=250)
    full_name = forms.CharField(label=_("Your full name"), max_length=150)
    email = forms.EmailField(label=_("Your e-mail address"), max_length=254)


@login_not_required
@never_cache
def sign_up(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("home")
    form = SignUpForm(request.POST if request.method == "POST" else None)
    context = {"title": _("Apply for membership"), "form": form}
    if form.is_valid():
        user = service.sign_up(**form.cleaned_data)
        # Only ever a new login's link: an existing one's would hand it to a stranger.
        context["demo_link"] = logins.password_link(user) if user and settings.DEMO else ""
    return TemplateResponse(request, "membership/sign_up.html", context)
