"""What the cases on a member's standing share."""

from collections.abc import Collection, Sequence
from datetime import date, datetime, timedelta
from typing import Any, TypeVar, cast

from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.actors import Actor
from core.calendar import at_warsaw, today, warsaw_date
from core.errors import Conflict, Refusal
from core.models import Resolution
from core.roles import Role
from core.services import notices
from core.templatetags.values import polish_date
from core.text import phrase, show
from core.venues import Market, Venue
from core.workflow import advance, lock
from membership.models import Membership
from membership.models.standing import BoardCase, MemberCase
from membership.signals import standing_changed

Case = TypeVar("Case", bound=BoardCase)
AnyCase = TypeVar("AnyCase", bound=MemberCase)
DRAFTERS = frozenset({Role.OFFICER, Role.BOARD})
FURTHEST_AHEAD = timedelta(days=366)


def require_member(membership: Membership) -> None:
    if not Membership.objects.not_ended().filter(pk=membership.pk).exists():
        raise Conflict("membership_ended", _("This membership has ended."))


def require_within_a_year(moment: date | datetime | None, field: str) -> None:
    """Catches a mistyped year before it is in a resolution."""
    if moment is None:
        return
    if isinstance(moment, datetime):
        is_past, is_far = moment <= timezone.now(), moment > timezone.now() + FURTHEST_AHEAD
    else:
        is_past, is_far = moment < today(), moment > today() + FURTHEST_AHEAD
    if is_past or is_far:
        raise Refusal(
            "date_out_of_range", _("The date must lie within the next year."), field=field
        )


def markets_of(membership: Membership, chosen: Collection[str]) -> list[str]:
    """The chosen markets in their usual order, which must all be the venue's."""
    own = [market.value for market in Venue(membership.venue).markets]
    if not set(chosen) <= set(own):
        raise Refusal("other_venue", _("That market belongs to another venue."), field="markets")
    return [market for market in own if market in chosen]


def open_case(model: type[AnyCase], membership: Membership, **fields: Any) -> AnyCase:
    require_member(membership)
    return model._default_manager.create(
        membership=membership, company=membership.company, **fields
    )


def addressed(case: MemberCase) -> dict[str, Any]:
    """The part of a resolution's wording that says whom and what it concerns."""
    return {"about": case, "company": case.company, "venue": case.venue}


def subject_of(resolution: Resolution, model: type[Case], transition: str = "") -> Case:
    return lock(model(pk=resolution.about_id), transition)


def adopted(resolution: Resolution, model: type[Case]) -> Case:
    """The locked case that a resolution has just decided."""
    case = subject_of(resolution, model, "adopt")
    require_member(case.membership)
    case.resolution = resolution
    return case


def close_unadopted(resolution: Resolution, actor: Actor) -> None:
    advance(lock(cast(BoardCase, resolution.about)), "discard", actor=actor)


def signal(case: MemberCase, *, at: datetime | None = None, actor: Actor) -> None:
    standing_changed.send(Membership, company=case.company, venue=case.venue, at=at, actor=actor)


def tell_member(case: MemberCase, kind: str, title: StrOrPromise, body: StrOrPromise = "") -> None:
    data = {case._meta.model_name or "": case.pk, "venue": case.venue}
    link = case.get_absolute_url()
    notices.tell_company(case.company, kind, title, body, about=case, link=link, data=data)


def tell_operations(case: MemberCase, kind: str, title: StrOrPromise) -> None:
    """The chair and the clearing house learn who may trade, but not why."""
    for role in (Role.CHAIR, Role.CLEARING):
        notices.tell_role(role, kind, title, about=case)


def headline(template: StrOrPromise, case: MemberCase, **values: Any) -> StrOrPromise:
    return phrase(template, company=case.company, venue=Venue(case.venue), **values)


def start_of_next_day(moment: date | datetime) -> datetime:
    day = warsaw_date(moment) if isinstance(moment, datetime) else moment
    return at_warsaw(day + timedelta(days=1))


def in_polish(value: Any) -> str:
    """A value as a resolution words it, whatever its drafter's language."""
    with translation.override("pl"):
        if isinstance(value, datetime):
            return f"{polish_date(value)}, godz. {show(value)[11:16]}"
        return polish_date(value) if isinstance(value, date) else show(value)


def market_names(markets: Sequence[str]) -> str:
    return in_polish([Market(market) for market in markets])
