from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.calendar import at_warsaw, today
from core.models import Company, Resolution, User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, page_url
from core.ui.navigation import Task
from core.ui.sections import Section, itself, table
from core.venues import Market
from membership.models import DeliveryCode
from membership.selectors import delivery as selectors
from membership.services.delivery import CONSENT, REVOCATION
from membership.views.delivery import COLUMNS


@navigation.adds_to(Company)
def codes_of_a_company(company: Company, user: User) -> Iterator[Section]:
    if entries := selectors.delivery_codes(user).filter(company=company):
        columns: list[Column] = [(_("Code"), itself), *COLUMNS[2:]]
        yield table(_("USE units and ZUP codes"), entries, columns, user)


@navigation.tasks
def codes_to_check(user: User) -> Iterator[Task]:
    if user.role != Role.OFFICER:
        return
    tomorrow = today() + timedelta(days=1)
    drafts = Resolution.objects.filter(state="draft", kind__in=[CONSENT.code, REVOCATION.code])
    entries = selectors.delivery_codes(user).exclude(pk__in=drafts.values("about_id"))
    for entry in entries.filter(state=DeliveryCode.State.FILED):
        label = phrase(_("Check %(code)s, filed by %(company)s"), code=entry, company=entry.company)
        yield Task(label, page_url(entry, user), at_warsaw(entry.wanted_from))
    for entry in entries.filter(pk__in=selectors.lent_without_holder(tomorrow)):
        template = _("The lender has lost %(code)s: withdraw the consent given to %(company)s")
        yield Task(phrase(template, code=entry, company=entry.company), page_url(entry, user))
    for admission in selectors.admitted_without_code(tomorrow):
        template = _("%(company)s has no unit or code for delivery: %(market)s")
        membership = admission.membership
        label = phrase(template, company=membership.company, market=Market(admission.market))
        yield Task(label, page_url(membership, user))


@navigation.tasks
def codes_to_file(user: User) -> Iterator[Task]:
    if not (user.company_id and user.is_representative):
        return
    filed = selectors.delivery_codes(user).filter(state=DeliveryCode.State.FILED)
    lacking = selectors.admitted_without_code(today() + timedelta(days=1))
    own = lacking.filter(membership__company=user.company_id)
    for admission in own.exclude(market__in=filed.values("market")):
        label = phrase(_("File a unit or code for: %(market)s"), market=Market(admission.market))
        url = reverse("delivery-code-list-step", args=["new"])
        yield Task(label, f"{url}?market={admission.market}")
