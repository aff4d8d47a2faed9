"""The register's pages. The admin shares all of them but the frame."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, FilterSet

from brokers import forms
from brokers.models import Duty, Engagement
from brokers.selectors import history, register
from brokers.services import extracts, keeping, spreadsheets
from core import tables
from core.models import Company, User
from core.roles import Role
from core.tables.uploads import import_step
from core.text import show
from core.ui.cells import Column, Link, badge
from core.ui.portal import PortalPages, UserRequest, for_roles
from core.ui.records import RecordPages
from core.ui.sections import Section, itself, table
from core.ui.steps import Step
from core.venues import Venue

PERIOD: list[Column] = ["effective_from", "effective_until", "end_reason"]
VENUES: Column = (_("Venues"), lambda record: [Venue(venue) for venue in record.venues])
LISTED = [("yes", _("On the list")), ("no", _("No longer on the list"))]


def roles_in_words(entry: Any) -> str:
    """For an entry from `selectors.register.engagements`."""
    held = [
        *((_level(terms), terms) for terms in entry.brokering),
        *((access.get_kind_display(), access) for access in entry.other_accesses),
        *((Duty.CONTACT.label, contact) for contact in entry.contacting),
    ]
    venues: dict[str, dict[str, None]] = {}
    for role, row in held:
        venues.setdefault(str(role), {})[row.get_venue_display()] = None
    everywhere = _("all venues")
    return "\n".join(
        f"{role}: {everywhere if len(names) == len(Venue) else ', '.join(names)}"
        for role, names in venues.items()
    )


def status(entry: Engagement) -> str:
    if entry.effective_until:
        return badge(_("No longer on the list"))
    if not entry.user.is_active:
        return badge(_("Login blocked"), "bad")
    if keeping.is_invited(entry):
        return badge(_("Invitation sent"), "waiting")
    return badge(_("On the list"), "good")


def telephones(entry: Engagement) -> str:
    numbers = filter(None, [entry.phone, entry.mobile])
    return "\n".join(number.replace(" ", "\N{NO-BREAK SPACE}") for number in numbers)


def keeps(entry: Engagement | None, user: User) -> bool:
    if entry is None:
        return bool(register.kept_venues(user, user.company_id))
    return not entry.effective_until and bool(register.kept_venues(user, entry.company_id))


def answer(*, company: Company | None = None, day: date, actor: User) -> dict[str, Any]:
    stints = history.who_could_trade(actor, company, day)
    company = history.subject(actor, company)
    columns: list[Column] = [
        (_("Broker"), "authorisation__engagement"),
        (_("Venue"), "authorisation__venue"),
        (_("Markets"), "markets"),
        (_("Role"), lambda stint: _level(stint.authorisation)),
        (_("Trades on"), "authorisation__accounts"),
        (_("Hours"), lambda s: f"{extracts.clock(s.start, day)}–{extracts.clock(s.end, day)}"),
    ]
    empty = _("Nobody could trade for this company on that day.")
    route = "admin:brokers_engagement_list_step" if actor.is_staff else "engagement-list-step"
    return {
        "section": table(f"{company}, {show(day)}", stints, columns, actor, empty=empty),
        "extract_url": reverse(route, args=["extract"]),
        "company": company,
        "day": day,
    }


def _download_extract(**question: Any) -> HttpResponseBase:
    return redirect(extracts.issue_extract(**question))


def _level(terms: Any) -> Any:
    return _("Supervising broker") if terms.is_supervising else terms.get_level_display()


def _keepers_step(slug: str, label: Any, service: Any, *form: Any, **options: Any) -> Step:
    return Step(slug, label, service, keeping.KEEPERS, *form, **{"when": keeps, **options})


class RegisterPages(RecordPages):
    facts: Sequence[Column] = [
        (_("State"), status),
        "company",
        "position",
        "email",
        "phone",
        "mobile",
        "user__username",
        (_("Roles"), roles_in_words),
        (_("On the list from"), "effective_from"),
        (_("On the list until"), "effective_until"),
    ]
    list_steps: Sequence[Step] = [
        _keepers_step(
            "add-broker",
            _("Add a broker"),
            keeping.add_broker,
            forms.NewBrokerForm,
            explanation=_(
                "The broker must hold the exchange's exam certificate and act for no other "
                "member. They get a personal login, by an invitation to their e-mail address."
            ),
        ),
        _keepers_step(
            "add-person", _("Add another person"), keeping.add_person, forms.NewPersonForm
        ),
        Step(
            "who-could-trade",
            _("Who could trade on a day"),
            answer,
            register.READERS,
            forms.DayForm,
            result_template="brokers/who_could_trade.html",
        ),
        Step("extract", _("PDF extract"), _download_extract, register.READERS, forms.DayForm),
    ]
    steps = [
        _keepers_step(
            "authorise",
            _("Authorise as a broker, or change the terms"),
            keeping.authorise,
            forms.AuthorisationForm,
        ),
        _keepers_step("appoint", _("Give another role"), keeping.appoint, forms.DutyForm),
        _keepers_step(
            "details", _("Change the details"), keeping.change_details, forms.DetailsForm
        ),
        Step(
            "rename",
            _("Change the name"),
            keeping.rename,
            {Role.OFFICER},
            forms.NameForm,
            when=keeps,
        ),
        _keepers_step(
            "invite",
            _("Send the invitation again"),
            keeping.invite_again,
            done=_("The invitation is on its way."),
            when=lambda entry, user: keeping.is_invited(entry) and keeps(entry, user),
        ),
        _keepers_step(
            "revoke-tokens",
            _("Revoke all API tokens"),
            keeping.revoke_tokens,
            explanation=_("This person's programs lose their access at once. Their orders stay."),
            when=lambda entry, user: (
                keeps(entry, user) and entry.user.tokens.filter(revoked_at=None).exists()
            ),
            danger=True,
        ),
        _keepers_step(
            "end",
            _("End a role"),
            keeping.end_duty,
            forms.EndingForm,
            explanation=_("It ends at once. With the person's last role, their login closes."),
            danger=True,
        ),
        _keepers_step(
            "remove",
            _("Take off the list"),
            keeping.remove,
            forms.RemovalForm,
            explanation=_(
                "All roles end at once, and the login closes unless it is a representative's. "
                "Orders that this person entered stay on the market."
            ),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Engagement]:
        return register.engagements(user)

    def sections(self, record: Engagement, user: User) -> Iterable[Section]:
        terms: list[Column] = [
            "venue",
            (_("Role"), _level),
            (_("Trades on"), "accounts"),
            "employment",
            (_("KNF licence"), lambda a: a.knf_licence_number or a.get_licence_exemption_display()),
            *PERIOD,
        ]
        held = register.certificates(user).filter(person=record.person_id)
        found = [
            table(_("Broker's authorisations"), record.authorisations.all(), terms, user),
            table(_("Accesses"), record.accesses.all(), ["venue", "kind", *PERIOD], user),
            table(Duty.CONTACT.label, record.contacts.all(), ["venue", *PERIOD], user),
            table(_("Exam certificates"), held, ["number", VENUES, "passed_on"], user),
        ]
        if user.is_staff:
            others = Engagement.objects.filter(person=record.person_id).exclude(pk=record.pk)
            columns: list[Column] = [(_("Person"), itself), "company", *PERIOD[:2]]
            found.append(table(_("Other entries"), others.select_related("company"), columns, user))
        return [section for section in found if section.data["rows"]]


class ListedFilter(FilterSet):
    listed = ChoiceFilter(label=_("State"), choices=LISTED, method="by_state")

    def by_state(self, entries: QuerySet[Engagement], name: str, value: str) -> Any:
        return entries.filter(effective_until__isnull=value == "yes")


class EngagementPages(RegisterPages, PortalPages):
    name = "engagement"
    title = _("Brokers and access")
    introduction = _("The people who act for your company. Supervising brokers keep this list.")
    empty = _("The people named in your applications appear here once those are granted.")
    roles = {Role.MEMBER}
    columns = [
        "full_name",
        (_("Roles"), roles_in_words),
        "email",
        (_("Telephone"), telephones),
        (_("State"), status),
    ]
    search_fields = ["full_name", "email"]
    filterset_class = ListedFilter
    list_steps = [*RegisterPages.list_steps, replace(import_step(spreadsheets.LIST), when=keeps)]

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(_("Download the list"), reverse("engagement-export", args=["xlsx"]))]


@for_roles({Role.MEMBER})
def export(request: UserRequest, file_format: str) -> Any:
    if file_format not in tables.FORMATS:
        raise Http404
    headings = spreadsheets.headings(translation.get_language() or "pl")
    rows = spreadsheets.rows(request.user)
    return tables.download("maklerzy", headings, rows, file_format=file_format)
