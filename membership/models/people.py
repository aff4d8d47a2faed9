"""The people whom an application names: the lists Wzór 1, 2 and 3."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from membership.models.applications import Application, fixed_once_filed
from membership.models.members import Account


class Employment(models.TextChoices):
    """SZO §8.2b."""

    EMPLOYEE = "employee", _("Employee")
    GOVERNING_BODY = "governing_body", _("Member of a governing body")


class LicenceExemption(models.TextChoices):
    """SZO §8.3."""

    FOREIGN_FIRM = "foreign_firm", _("Foreign investment firm with no branch in Poland")
    OWN_ACCOUNT = "own_account", _("The member trades on its own account only")


class ListedPerson(models.Model):
    full_name = models.CharField(_("full name"), max_length=150)
    position = models.CharField(_("position held"), max_length=150)

    class Meta:
        abstract = True
        ordering = ["id"]
        triggers = fixed_once_filed()

    def __str__(self) -> str:
        return self.full_name


class ReachablePerson(ListedPerson):
    phone = models.CharField(_("telephone"), max_length=30, blank=True)
    mobile = models.CharField(_("mobile telephone"), max_length=30, blank=True)
    email = models.EmailField(_("e-mail address"))

    class Meta(ListedPerson.Meta):
        abstract = True


class Signatory(ListedPerson):
    """Wzór 1: may bind the applicant."""

    application = models.ForeignKey(Application, models.PROTECT, "signatories")

    class Meta(ListedPerson.Meta):
        verbose_name = _("signatory")


class ListedContact(ReachablePerson):
    """Wzór 2: deals with the exchange (RIF 2015 §30, OTF §21)."""

    application = models.ForeignKey(Application, models.PROTECT, "contacts")

    class Meta(ListedPerson.Meta):
        verbose_name = _("contact person")


class ListedBroker(ReachablePerson):
    """Wzór 3: will trade for the applicant. The register takes the row over on admission."""

    application = models.ForeignKey(Application, models.PROTECT, "brokers")
    is_supervising = models.BooleanField(_("supervising broker"), default=False)
    employment = models.CharField(
        _("employment"), max_length=20, choices=Employment, default=Employment.EMPLOYEE
    )
    knf_licence_number = models.CharField(_("KNF licence number"), max_length=30, blank=True)
    licence_exemption = models.CharField(
        _("exemption from the KNF licence"), max_length=20, choices=LicenceExemption, blank=True
    )
    certificate_number = models.CharField(_("exam certificate number"), max_length=40)
    exam_passed_on = models.DateField(_("exam passed on"))
    on_own_account = models.BooleanField(_("trades on own account"), default=True)
    on_client_account = models.BooleanField(_("trades on client account"), default=False)

    class Meta(ListedPerson.Meta):
        verbose_name = _("broker")

    @property
    def accounts(self) -> list[Account]:
        chosen = {Account.OWN: self.on_own_account, Account.CLIENT: self.on_client_account}
        return [account for account in Account if chosen[account]]
