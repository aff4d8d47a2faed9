from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import page_url
from core.ui.navigation import Task
from oversight.models import SurveillanceCase
from oversight.selectors import surveillance


@navigation.tasks
def suspicions_to_settle(user: User) -> Iterator[Task]:
    if user.role not in surveillance.INVESTIGATORS:
        return
    if user.role == Role.CHAIR and (count := surveillance.alerts(user).filter(case=None).count()):
        url = reverse("admin:oversight_alert_changelist") + "?stage=new"
        yield Task(phrase(_("Review new surveillance alerts: %(count)s"), count=count), url)
    for case in surveillance.cases(user).filter(state=SurveillanceCase.State.OPEN):
        label = phrase(_("Dismiss or report surveillance case %(number)s"), number=case.number)
        yield Task(label, page_url(case, user))
