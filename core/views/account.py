"""A person's own login: password, language and API tokens."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views import i18n

from core.forms import StepForm
from core.models import ApiToken, User
from core.roles import EVERYONE
from core.services import logins
from core.ui.portal import PortalPages
from core.ui.steps import Step


class LoginForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("The login or the password is wrong. Capital letters count."),
    }


class ForgottenPasswordForm(auth_forms.PasswordResetForm):
    def save(self, *args: Any, **kwargs: Any) -> None:
        for user in User.objects.filter(email__iexact=self.cleaned_data["email"], is_active=True):
            logins.send_password_link(user)


class NewPasswordForm(auth_forms.SetPasswordForm):
    def save(self, commit: bool = True) -> User:
        password = self.cleaned_data["new_password1"]
        logins.set_password(self.user, password=password, by_email_link=True, actor=self.user)
        return self.user


class ChangedPasswordForm(auth_forms.PasswordChangeForm):
    def save(self, commit: bool = True) -> Any:
        user: Any = self.user
        password = self.cleaned_data["new_password1"]
        logins.set_password(user, password=password, by_email_link=False, actor=user)
        return user


class ForgottenPassword(SuccessMessageMixin[Any], auth_views.PasswordResetView):
    form_class = ForgottenPasswordForm
    template_name = "registration/password.html"
    title = _("Forgotten password")
    success_url = reverse_lazy("login")
    success_message = _("If this address has a login, a link is on its way to it.")


class SetPassword(SuccessMessageMixin[Any], auth_views.PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "registration/password.html"
    title = _("Set your password")
    success_url = reverse_lazy("login")
    success_message = _("Your password is set. You can log in.")


class ChangePassword(SuccessMessageMixin[Any], auth_views.PasswordChangeView):
    form_class = ChangedPasswordForm
    template_name = "registration/password.html"
    title = _("Change password")
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed.")


@login_not_required
def set_language(request: HttpRequest) -> HttpResponse:
    """Django's own switch, which here also sets the language of the user's e-mails."""
    language = request.POST.get("language")
    if isinstance(request.user, User) and language in dict(settings.LANGUAGES):
        User.objects.filter(pk=request.user.pk).update(language=language)
    return i18n.set_language(request)


class TokenForm(StepForm):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it?"))


class TokenPages(PortalPages):
    name = "token"
    title = _("API tokens")
    introduction = _("A token lets a program act with your rights.")
    empty = _("You have no tokens. Create one to use the API.")
    roles = EVERYONE
    columns = ["name", "prefix", "created_at", "revoked_at"]
    list_steps = [
        Step(
            "new",
            _("Create a token"),
            logins.create_token,
            EVERYONE,
            TokenForm,
            result_template="core/new_token.html",
        )
    ]
    steps = [
        Step(
            "revoke",
            _("Revoke the token"),
            logins.revoke_token,
            EVERYONE,
            when=lambda token, user: not token.revoked_at,
            explanation=_("Programs that use it lose their access at once. Its orders stay."),
            danger=True,
        )
    ]

    def visible(self, user: User) -> QuerySet[ApiToken]:
        return user.tokens.all()
