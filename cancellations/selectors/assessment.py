"""What the rules permit in a case now, and why. The screen and the decision both ask here."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cancellations import consent
from cancellations.consent import Share
from cancellations.grounds import OBVIOUS_ERROR_BASIS, WITHOUT_REQUEST, Basis
from cancellations.models import Case, Party
from cancellations.rules import CONSENTING_VOLUME, OBVIOUS_ERROR, SESSION_MINUTES
from cancellations.selectors import scope
from core.calendar import has_passed
from core.text import phrase
from core.venues import Market
from trading.models import Trade
from trading.selectors.sessions import is_handed_over

Status = Literal["met", "open", "failed"]


class Verdict(models.TextChoices):
    MAY_CANCEL = "may_cancel", _("The Board may cancel the trades, or refuse.")
    WAIT = "wait", _("The trades cannot be cancelled yet.")
    MUST_REFUSE = "must_refuse", _("The Board must refuse.")


@dataclass(frozen=True)
class Condition:
    """Its words name no member, since they go into every copy of the decision."""

    code: str
    label: StrOrPromise
    basis: str
    status: Status
    share: Share | None = None


@dataclass(frozen=True)
class Assessment:
    trades: list[Trade]
    parties: list[Party]
    conditions: list[Condition]

    @property
    def obstacles(self) -> list[Condition]:
        """The conditions that have failed or, if none has, those still open."""
        unmet = [each for each in self.conditions if each.status != "met"]
        return [each for each in unmet if each.status == "failed"] or unmet

    @property
    def verdict(self) -> Verdict:
        if not self.obstacles:
            return Verdict.MAY_CANCEL
        return Verdict.MUST_REFUSE if self.obstacles[0].status == "failed" else Verdict.WAIT


def assess(case: Case) -> Assessment:
    trades = list(scope.trades_in(case))
    parties = list(case.parties.select_related("company"))
    if case.is_request:
        conditions = [_correctness(case), *_consents(case, trades, parties)]
    else:
        conditions = list(_own_motion(case))
    if case.is_undecided:
        conditions += _hindrances(case)
    return Assessment(trades, parties, conditions)


def has_nothing_left(case: Case) -> bool:
    """Whether every trade for whose sake the case was opened has been cancelled already."""
    return not _at_heart(case).filter(state=Trade.State.CONCLUDED).exists()


def is_obvious(case: Case, reference_price: Decimal | None) -> bool:
    """Ruling: every named trade lies at least the set distance from the day's reference price."""
    if not reference_price or not OBVIOUS_ERROR.applies_to(case.venue):
        return False
    distance = reference_price * OBVIOUS_ERROR.at(case.venue, case.filed_at) / 100
    return all(abs(trade.price - reference_price) >= distance for trade in scope.named_in(case))


def _at_heart(case: Case) -> models.QuerySet[Trade]:
    return scope.named_in(case) if case.is_request else case.trades.all()


def _correctness(case: Case) -> Condition:
    status: Status = "met" if case.accepted_at else "open"
    if not case.accepted_at and case.faults and case.file_by and has_passed(case.file_by):
        status = "failed"
    label = _("A correct request was filed in time")
    return Condition("correct_request", label, Basis.IN_TIME.on(case.venue), status)


def _consents(case: Case, trades: list[Trade], parties: list[Party]) -> Iterator[Condition]:
    assert case.company_id
    assert case.order_id
    if not trades:
        return
    if case.is_obvious:
        label = phrase(
            _("The error is obvious, at least %(percent)s%% from the reference price of %(price)s"),
            percent=OBVIOUS_ERROR.at(case.venue, case.filed_at),
            price=case.reference_price,
        )
        yield Condition("obvious_error", label, OBVIOUS_ERROR_BASIS, "met")
        return
    percent = CONSENTING_VOLUME.at(case.venue, case.filed_at) if case.is_futures else Decimal(0)
    agreed = {party.company_id for party in parties if party.consent}
    lost = {party.company_id for party in parties if not (party.consent or party.may_answer)}
    hoped_for = consent.volumes_by_member(trades).keys() - lost
    now, at_best = (
        consent.count(
            trades, applicant=case.company_id, order=case.order_id, consenting=who, percent=percent
        )
        for who in (agreed, hoped_for)
    )
    asked: dict[str, tuple[StrOrPromise, str]] = {
        "other_side": (_("The other side consents"), Basis.CONSENT.on(case.venue))
    }
    if case.is_futures:
        by_volume = _("The consenting members hold at least %(percent)s%% of twice the volume")
        asked["members"] = (_("More than half of the members consent"), "SZO §47.1b")
        asked["volume"] = (phrase(by_volume, percent=percent), "SZO §47.1b")
        if now.single_price.total:
            asked["single_price"] = (_("Every party to the single price consents"), "SZO §47.2")
    for code, (label, basis) in asked.items():
        share = getattr(now, code)
        status: Status = "open" if getattr(at_best, code).is_met else "failed"
        yield Condition(code, label, basis, "met" if share.is_met else status, share)


def _own_motion(case: Case) -> Iterator[Condition]:
    basis = WITHOUT_REQUEST[case.ground][Market(case.market)]
    yield Condition("no_consent", _("This ground needs no request and no consent"), basis, "met")
    if case.decide_by:
        label = phrase(_("The Board decides by %(time)s"), time=case.decide_by)
        decided_at = case.resolution.adopted_at if case.resolution else None
        status: Status = "failed" if has_passed(case.decide_by, at=decided_at) else "met"
        yield Condition("decision_in_time", label, SESSION_MINUTES.basis(case.venue), status)


def _hindrances(case: Case) -> Iterator[Condition]:
    """Conditions that nearly always hold, and so are shown only when they do not."""
    if case.marker and case.marker.is_waiting:
        label = _("The matching service has confirmed the list of trades")
        yield Condition("scope_confirmed", label, "", "open")
    if not scope.unclaimed(_at_heart(case)).exists():
        label = _("No other case has already cancelled these trades")
        yield Condition("trades_stand", label, "", "open")
    if is_handed_over(case.market, case.day):
        label = _("The trades have not gone to clearing")
        yield Condition("before_clearing", label, Basis.BEFORE_CLEARING.on(case.venue), "failed")
