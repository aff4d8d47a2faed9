from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.ui.portal import PortalPages
from membership.models import Application
from membership.selectors import applications as selectors


class ApplicationPages(PortalPages):
    name = "application"
    title = _("Applications")
    roles = {Role.MEMBER}
    columns = ["kind", "venue", "number", "state", "filed_at"]

    def visible(self, user: User) -> QuerySet[Application]:
        return selectors.applications(user)
