"""Applications at any stage, made through the services."""

import itertools
from dataclasses import replace

from core.roles import Role
from core.services import resolutions
from core.venues import Venue
from membership.dossier.checklist import checklist
from membership.dossier.gaps import gaps
from membership.models import Category
from membership.services import companies, decisions, review
from tests.helpers import make_company, make_user
from tests.membership.factories import make_membership
from tge_site.demo import members
from tge_site.demo.cast import Firm

_serial = itertools.count(100)


class Applicant:
    """A company with all its data, and its representative."""

    def __init__(self, name=None, owner="Olaf Właściciel", **fields):
        n = next(_serial)
        name = name or f"Kandydat {n} S.A."
        self.firm = Firm(n, name, f"firma{n}", f"Makler Numer{n}", f"Prezes Numer{n}", **fields)
        self.company = make_company(name, code="", **self.firm.data())
        self.user = make_user(
            company=self.company, full_name=self.firm.supervisor, email=self.firm.email("nadzor")
        )
        self.owner = companies.add_owner(
            self.company, full_name=owner, citizenship="PL", actor=self.user
        )

    def member_of(self, venue):
        self.membership = make_membership(self.company, venue, category=self.firm.category)
        return self

    def draft(self, venue=Venue.RIF_FUTURES, markets=None, **answers):
        firm = replace(self.firm, markets=markets) if markets else self.firm
        return members.fill_in(firm, self.user, venue, **answers)

    def sign(self, application):
        return members.sign(application, self.user)

    def filed(self, *args, **answers):
        return members.file(self.draft(*args, **answers), self.user)

    def complete(self, *args, **answers):
        application = self.filed(*args, **answers)
        items = checklist(application)
        return review.verify(application, items=items, actor=make_user(Role.OFFICER))

    def granted(self, *args, effective_at=None, **answers):
        application = self.complete(*args, **answers)
        officer = make_user(Role.OFFICER)
        adopt(decisions.propose_grant(application, effective_at=effective_at, actor=officer))
        return reloaded(application)

    def refused(self, *args, **answers):
        application = self.filed(*args, **answers)
        officer = make_user(Role.OFFICER)
        adopt(decisions.propose_refusal(application, reasons="Brak rękojmi.", actor=officer))
        return reloaded(application)


def brokerage(**fields):
    return Applicant(category=Category.INVESTMENT_FIRM, **fields)


def adopt(draft):
    return resolutions.adopt(draft, actor=make_user(Role.BOARD))


def reloaded(record):
    return type(record).objects.get(pk=record.pk)


def missing(application):
    return {gap.code for gap in gaps(reloaded(application))}
