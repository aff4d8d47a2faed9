"""The limit on a member's order messages in one second (RIF 2021 §19.7; OTF §80)."""

from datetime import timedelta
from functools import cache
from typing import Any

from django.db import transaction
from django.db.models import BigIntegerField, Count, DateTimeField, F, QuerySet, Subquery
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.calendar import warsaw_date
from core.compiled import Compiled
from core.errors import Refusal
from core.models import Company
from core.services import notices
from core.text import phrase
from core.venues import Venue
from trading.models import Command, RateBreach
from trading.models.journal import ORDER_KINDS
from trading.rules import ORDER_RATE


@cache
def _limit_and_use(venue: Venue) -> Compiled[Company]:
    def build(company: Any, since: Any, now: Any) -> QuerySet[Company, Any]:
        sent = Command.objects.filter(
            company=company, received_at__gt=since, kind__in=ORDER_KINDS, market__in=venue.markets
        )
        count = Subquery(sent.order_by().values("company").annotate(n=Count("pk")).values("n"))
        member = Company.objects.filter(pk=company).order_by()
        return member.values_list(ORDER_RATE.amended(venue, now), count)

    return Compiled(build, company=BigIntegerField(), since=DateTimeField(), now=DateTimeField())


class RateExceeded(Refusal):
    """The breach has been recorded, so a caller's transaction should still commit."""

    status = 429


def check_rate(company: Company, venue: Venue, messages: int = 1) -> None:
    """Counted from the journal with no lock, so simultaneous messages may pass it a little."""
    now = timezone.now()
    since = now - timedelta(seconds=1)
    [(amended, sent)] = _limit_and_use(venue).rows(company=company.pk, since=since, now=now)
    limit = ORDER_RATE.from_amended(venue, amended)
    if limit is None or (sent or 0) + messages <= limit:
        return
    message = phrase(_("A member may send %(limit)s order messages in a second."), limit=limit)
    with transaction.atomic():
        breach, is_first = RateBreach.objects.get_or_create(
            company=company,
            venue=venue,
            day=warsaw_date(now),
            defaults={"limit": limit, "first_at": now, "last_at": now},
        )
        RateBreach.objects.filter(pk=breach.pk).update(refused=F("refused") + messages, last_at=now)
        if is_first:
            title = phrase(_("The order rate was exceeded on %(venue)s"), venue=venue)
            notices.tell_company(company, "order_rate.exceeded", title, message, about=breach)
    allowed = {"allowed": {"min": "0", "max": str(limit)}}
    raise RateExceeded("rate_limit", message, rule=ORDER_RATE.basis(venue), details=allowed)
