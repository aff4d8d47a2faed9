from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from core.forms import UNCHOSEN, ReasonForm, StepForm
from core.models import User
from core.roles import Role
from core.services import logins, second_factor
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step


class StaffInvitationForm(StepForm):
    full_name = forms.CharField(label=_("Full name"), max_length=150)
    email = forms.EmailField(label=_("E-mail address"), max_length=254)
    role = forms.ChoiceField(
        label=_("Role"),
        choices=UNCHOSEN + [choice for choice in Role.choices if choice[0] != Role.MEMBER],
    )


@admin.register(User)
class UserAdmin(RecordAdmin):
    roles = {Role.ADMINISTRATOR, Role.AUDITOR}
    menu = (Group.SETTINGS, "key", 90)
    columns = ["full_name", "username", "role", "company", "is_active"]
    facts = [*columns, "email", "email_confirmed_at", "last_login"]
    list_filter = ["role", "is_active"]
    list_select_related = ["company"]
    search_fields = ["full_name", "username", "company__name"]
    list_steps = [
        Step(
            "invite",
            _("Invite a person"),
            logins.invite_staff,
            {Role.ADMINISTRATOR},
            StaffInvitationForm,
            done=_("The invitation is on its way."),
        )
    ]
    steps = [
        Step(
            "close",
            _("Close the login"),
            logins.block_login,
            {Role.ADMINISTRATOR},
            when=lambda login, user: login.is_active and login != user,
            explanation=_("The person is logged out at once, and their API tokens are revoked."),
            danger=True,
        ),
        Step(
            "reset-second-factor",
            _("Reset the second step"),
            second_factor.reset,
            {Role.ADMINISTRATOR},
            ReasonForm,
            when=lambda login, user: second_factor.is_set_up(login),
            explanation=_("For a lost phone. First make sure of who is asking."),
        ),
    ]
