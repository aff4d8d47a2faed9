"""What each person may do, as dated facts. A change ends one row and begins another."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from brokers.models.people import Engagement, ends_after_start, one_at_a_time, only_ever_ended
from brokers.models.training import Certificate
from core.venues import Venue
from membership.models import Account, Employment, LicenceExemption
from membership.models.members import Period


class Level(models.TextChoices):
    """EUA 2018. A Trader handles their own orders; a Trade Manager, all of the member's."""

    TRADER = "trader", "Trader"
    TRADE_MANAGER = "trade_manager", "Trade Manager"


class Duty(models.TextChoices):
    """Why a person is on the list: one of the kinds of access, or as a contact person."""

    BROKER = "broker", pgettext_lazy("access", "Broker")
    VIEWER = "viewer", pgettext_lazy("access", "Viewer")
    TECHNICAL = "technical", pgettext_lazy("access", "Technical")
    MIFID = "mifid", "MiFID"
    CONTACT = "contact", _("Contact person")


class Fact(Period):
    end_entered_at = models.DateTimeField(null=True, blank=True)
    end_reason = models.CharField(_("reason for ending"), max_length=300, blank=True)

    class Meta:
        abstract = True


class Access(Fact):
    """One person's access to one venue's systems: what the tariff charges for (OTF fees 3.4)."""

    class Kind(models.TextChoices):
        BROKER = "broker", pgettext_lazy("access", "Broker")
        VIEWER = "viewer", pgettext_lazy("access", "Viewer")
        TECHNICAL = "technical", pgettext_lazy("access", "Technical")
        MIFID = "mifid", "MiFID"

    engagement = models.ForeignKey(Engagement, models.PROTECT, "accesses", verbose_name=_("person"))
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    kind = models.CharField(_("type of access"), max_length=20, choices=Kind)

    class Meta:
        verbose_name = _("access")
        verbose_name_plural = _("accesses")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["engagement", "venue", "kind"],
                condition=Q(effective_until=None),
                name="one_access_of_a_kind",
            ),
            ends_after_start("access"),
        ]
        triggers = only_ever_ended()

    def __str__(self) -> str:
        return f"{self.engagement}: {self.get_kind_display()}, {self.get_venue_display()}"


class Authorisation(Fact):
    """The terms on which a broker trades on a venue. They can change while the access lasts."""

    engagement = models.ForeignKey(
        Engagement, models.PROTECT, "authorisations", verbose_name=_("broker")
    )
    access = models.ForeignKey(Access, models.PROTECT, "authorisations")
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    level = models.CharField(_("access level"), max_length=20, choices=Level)
    is_supervising = models.BooleanField(_("supervising broker"), default=False)
    on_own_account = models.BooleanField(_("trades on own account"), default=True)
    on_client_account = models.BooleanField(_("trades on client account"), default=False)
    employment = models.CharField(_("employment"), max_length=20, choices=Employment)
    knf_licence_number = models.CharField(_("KNF licence number"), max_length=30, blank=True)
    licence_exemption = models.CharField(
        _("exemption from the KNF licence"), max_length=20, choices=LicenceExemption, blank=True
    )
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, "+", verbose_name=_("exam certificate")
    )

    class Meta:
        verbose_name = _("broker's authorisation")
        verbose_name_plural = _("brokers' authorisations")
        ordering = ["id"]
        constraints = [
            one_at_a_time("access", name="one_authorisation_at_a_time"),
            ends_after_start("authorisation"),
            models.CheckConstraint(
                name="broker_has_an_account",
                condition=Q(on_own_account=True) | Q(on_client_account=True),
            ),
            models.CheckConstraint(  # OTF §35.4.
                name="one_account_on_the_otf",
                condition=~Q(venue=Venue.OTF, on_own_account=True, on_client_account=True),
            ),
        ]
        triggers = only_ever_ended()

    def __str__(self) -> str:
        return f"{self.engagement}: {self.get_venue_display()}"

    @property
    def accounts(self) -> list[Account]:
        chosen = {Account.OWN: self.on_own_account, Account.CLIENT: self.on_client_account}
        return [account for account in Account if chosen[account]]

    @property
    def manages_all_orders(self) -> bool:
        return self.is_supervising or self.level == Level.TRADE_MANAGER


class Contact(Fact):
    """Deals with the exchange for the member (RIF 2015 §30, OTF §21)."""

    engagement = models.ForeignKey(Engagement, models.PROTECT, "contacts", verbose_name=_("person"))
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)

    class Meta:
        verbose_name = _("contact person")
        verbose_name_plural = _("contact persons")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["engagement", "venue"],
                condition=Q(effective_until=None),
                name="contact_person_once",
            ),
            ends_after_start("contact"),
        ]
        triggers = only_ever_ended()

    def __str__(self) -> str:
        return f"{self.engagement}: {self.get_venue_display()}"
