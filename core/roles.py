from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Role(models.TextChoices):
    """A login has one role, which keeps drafting, deciding and auditing in different hands."""

    OFFICER = "officer", _("Membership officer")
    CHAIR = "chair", _("Session chair")
    BOARD = "board", _("Management Board")
    COUNCIL = "council", _("Supervisory Board")
    FINANCE = "finance", _("Finance")
    ADMINISTRATOR = "administrator", _("Administrator")
    AUDITOR = "auditor", _("Auditor")
    CLEARING = "clearing", _("Clearing house")
    KNF = "knf", _("Financial regulator (KNF)")
    URE = "ure", _("Energy regulator (URE)")
    MEMBER = "member", pgettext_lazy("role", "Member or applicant")


STAFF = frozenset({Role.OFFICER, Role.CHAIR, Role.BOARD, Role.COUNCIL, Role.FINANCE})
# Those who may read the exchange's own records.
INSIDERS = STAFF | {Role.AUDITOR}
EVERYONE = frozenset(Role)
