"""Załącznik 1 and Załącznik 2, from the draft to the decision."""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField
from django_stubs_ext import StrOrPromise

from core.models import Company, Resolution
from core.models.base import Workflow, frozen_when, transition
from core.venues import Market, Venue
from membership.models.members import Account, Category


class Declaration(models.TextChoices):
    RULES = "rules", _("We know the venue's rules and will follow them.")
    ARBITRATION = "arbitration", _("We submit civil disputes over trades to the Exchange Court.")
    UPDATES = (
        "updates",
        _("We will report every change of these data, and supply current documents on request."),
    )
    RESOURCES = (
        "resources",
        _("We have the organisation and the technical means that trading requires."),
    )
    PROCEDURES = (
        "procedures",
        _("We have rules on our people's own dealing and on protecting confidential information."),
    )
    BROKERS = (
        "brokers",
        _("Our brokers work for us, and are qualified and experienced to trade fairly and safely."),
    )
    WHOLESALE = (
        "wholesale",
        _("We meet the requirements for a wholesale energy market participant."),
    )


class Clearing(models.TextChoices):
    """SZO §6."""

    DIRECT = "direct", _("We are a clearing participant")
    INDIRECT = "indirect", _("A clearing participant clears for us")


class Licence(models.TextChoices):
    HELD = "held", _("We hold it")
    NOT_REQUIRED = "not_required", _("Our activity does not require it")


def _markets(label: StrOrPromise) -> ArrayField:
    market = models.CharField(max_length=10, choices=Market)
    return ArrayField(market, verbose_name=label, default=list, blank=True)


def fixed_once_filed() -> list[pgtrigger.Trigger]:
    """For the parts of an application, which change only while the applicant holds it."""
    return [
        pgtrigger.Trigger(
            name="fixed_once_filed",
            when=pgtrigger.Before,
            operation=pgtrigger.Update | pgtrigger.Delete,
            func="""
                IF NOT EXISTS (
                    SELECT FROM membership_application
                    WHERE id = OLD.application_id AND state IN ('draft', 'returned')
                ) THEN
                    RAISE EXCEPTION 'pgtrigger: Cannot change a filed row of %', TG_TABLE_NAME;
                END IF;
                RETURN COALESCE(NEW, OLD);
            """,
        )
    ]


class Application(Workflow):
    class Kind(models.TextChoices):
        MEMBERSHIP = "membership", _("Membership (Załącznik 1)")
        ADMISSION = "admission", _("Admission (Załącznik 2)")
        SCOPE = "scope", _("Change of scope (Załącznik 2)")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("application", "draft")
        FILED = "filed", pgettext_lazy("application", "filed")
        RETURNED = "returned", pgettext_lazy("application", "to be supplemented")
        COMPLETE = "complete", pgettext_lazy("application", "complete")
        GRANTED = "granted", pgettext_lazy("application", "granted")
        REFUSED = "refused", pgettext_lazy("application", "refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("application", "withdrawn")

    EDITABLE = (State.DRAFT, State.RETURNED)
    PENDING = (State.FILED, State.RETURNED, State.COMPLETE)
    OPEN = (State.DRAFT, *PENDING)
    tones = {
        **dict.fromkeys(PENDING, "waiting"),
        State.GRANTED: "good",
        State.REFUSED: "bad",
    }

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    number = models.CharField(_("number"), max_length=20, blank=True)
    company = models.ForeignKey(Company, models.PROTECT, "applications", verbose_name=_("company"))
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)

    # Załącznik 1
    category = models.CharField(_("category"), max_length=30, choices=Category, blank=True)
    is_legal_person = models.BooleanField(_("legal person"), null=True, blank=True)
    equity = models.DecimalField(
        _("equity (PLN)"), max_digits=16, decimal_places=2, null=True, blank=True
    )
    equity_waiver_grounds = models.TextField(
        _("grounds for waiving the equity requirement"), max_length=4000, blank=True
    )
    is_in_group = models.BooleanField(_("belongs to a capital group"), null=True, blank=True)
    parent_name = models.CharField(_("parent company"), max_length=250, blank=True)
    parent_address = models.CharField(_("parent company's address"), max_length=300, blank=True)
    parent_liability = models.TextField(
        _("parent company's liability for the applicant"), max_length=4000, blank=True
    )
    statements_url = models.URLField(_("web address of the financial statements"), blank=True)
    prepares_f01 = models.BooleanField(_("prepares the F-01 report"), null=True, blank=True)
    procedures_expected_on = models.DateField(
        _("internal procedures expected by"), null=True, blank=True
    )

    # Załącznik 2
    own_account_markets = _markets(_("markets on own account"))
    client_account_markets = _markets(_("markets on client account"))
    first_session_on = models.DateField(_("proposed first session"), null=True, blank=True)
    clearing = models.CharField(_("clearing"), max_length=10, choices=Clearing, blank=True)
    clearing_participant = models.CharField(_("clearing participant"), max_length=250, blank=True)
    brokerage_licence = models.CharField(
        _("brokerage licence"), max_length=12, choices=Licence, blank=True
    )
    union_registry_account = models.CharField(
        _("Union Registry account"), max_length=40, blank=True
    )
    spot_access_markets = _markets(_("markets whose spot market we may trade on"))
    power_licence = models.CharField(
        _("URE licence for power"), max_length=12, choices=Licence, blank=True
    )
    use_unit = models.CharField(_("USE unit"), max_length=40, blank=True)
    use_unit_lender = models.CharField(_("lender of the USE unit"), max_length=250, blank=True)
    gas_licence = models.CharField(
        _("URE licence for gas"), max_length=12, choices=Licence, blank=True
    )
    zup_code = models.CharField(_("ZUP code"), max_length=40, blank=True)
    zup_code_lender = models.CharField(_("lender of the ZUP code"), max_length=250, blank=True)
    origin_register_account = models.CharField(
        _("account in the Register of Certificates of Origin"), max_length=40, blank=True
    )
    uses_own_software = models.BooleanField(_("connects with its own software"), default=False)

    declarations = ArrayField(
        models.CharField(max_length=20, choices=Declaration),
        verbose_name=_("declarations"),
        default=list,
        blank=True,
    )
    cause_removed = models.TextField(
        _("how the cause of the last refusal was removed"), max_length=4000, blank=True
    )

    created_at = models.DateTimeField(_("started at"), default=timezone.now)
    filed_at = models.DateTimeField(_("filed at"), null=True, blank=True)
    submitted_at = models.DateTimeField(_("last supplemented at"), null=True, blank=True)
    # The codes of the checklist's items that an officer has verified.
    verified = ArrayField(models.CharField(max_length=40), default=list, blank=True)
    decide_by = models.DateTimeField(_("decide by"), null=True, blank=True)
    # When the Board was told that `decide_by` had passed.
    reminded_at = models.DateTimeField(null=True, blank=True)
    resolution = models.ForeignKey(
        Resolution, models.PROTECT, "+", verbose_name=_("resolution"), null=True, blank=True
    )

    class Meta:
        verbose_name = _("application")
        verbose_name_plural = _("applications")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=~Q(number=""), name="application_number"
            ),
            models.UniqueConstraint(
                fields=["company", "venue"],
                condition=Q(state__in=["draft", "filed", "returned", "complete"]),
                name="one_open_application",
            ),
        ]
        triggers = frozen_when(
            ~pgtrigger.Q(old__state="draft") & ~pgtrigger.Q(old__state="returned"),
            but=["state", "verified", "decide_by", "reminded_at", "resolution_id"],
        )

    def __str__(self) -> str:
        name = f"{self.get_kind_display()}, {self.get_venue_display()}"
        return f"{self.number}: {name}" if self.number else name

    def get_absolute_url(self) -> str:
        return reverse("application-detail", args=[self.pk])

    @property
    def is_for_membership(self) -> bool:
        return self.kind == self.Kind.MEMBERSHIP

    @property
    def is_editable(self) -> bool:
        return self.state in self.EDITABLE

    @property
    def scope(self) -> list[tuple[Market, Account]]:
        """What Załącznik 2 asks for."""
        asked = {Account.OWN: self.own_account_markets, Account.CLIENT: self.client_account_markets}
        return [(m, account) for m in Market for account in Account if m in asked[account]]

    @property
    def markets(self) -> list[Market]:
        return list(dict.fromkeys(market for market, _account in self.scope))

    @property
    def delivery_codes(self) -> list[tuple[Market, str, str]]:
        """The USE unit and the ZUP code named for the markets asked for, each with its lender."""
        named = [
            (Market.RTPE, self.use_unit, self.use_unit_lender),
            (Market.RTPG, self.zup_code, self.zup_code_lender),
        ]
        return [each for each in named if each[0] in self.markets and each[1]]

    @transition(state, State.DRAFT, State.FILED, label=_("Filed the application"))
    def file(self) -> None: ...

    @transition(state, State.FILED, State.RETURNED, label=_("Asked for a supplement"))
    def send_back(self) -> None: ...

    @transition(state, State.RETURNED, State.FILED, label=_("Supplemented the application"))
    def supplement(self) -> None: ...

    @transition(state, State.FILED, State.COMPLETE, label=_("Found the application complete"))
    def find_complete(self) -> None: ...

    @transition(state, State.COMPLETE, State.GRANTED, label=_("Granted the application"))
    def grant(self) -> None: ...

    @transition(state, list(PENDING), State.REFUSED, label=_("Refused the application"))
    def refuse(self) -> None: ...

    @transition(state, State.REFUSED, State.FILED, label=_("Reopened the application on appeal"))
    def reopen(self) -> None: ...

    @transition(state, list(OPEN), State.WITHDRAWN, label=_("Withdrew the application"))
    def withdraw(self) -> None: ...
