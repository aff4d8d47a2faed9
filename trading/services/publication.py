"""Making market data public, and the Board's power to hold it back (SZO §56)."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit, feed
from core.actors import Actor, require
from core.errors import Conflict, Refusal
from core.roles import Role
from core.services import notices
from core.text import phrase, verbatim
from core.venues import Market
from core.workflow import lock
from instruments.models import DailyResult
from instruments.services import prices
from trading.models import Session

FIGURES = [
    "settlement_price", "settlement_method", "open_price", "close_price", "low_price",
    "high_price", "volume", "value", "trade_count", "open_interest",
]  # fmt: skip


def announce_results(session: Session) -> None:
    if session.is_withheld or not session.revision:
        return
    results = DailyResult.objects.filter(instrument__market=session.market, day=session.day)
    rows = [
        {"instrument": row.pop("instrument__code"), **row}
        for row in map(dict, results.values("instrument__code", *FIGURES))
    ]
    data = {"market": session.market, "day": session.day, "revision": session.revision}
    feed.publish("market.results", data | {"results": rows}, company=None)


@transaction.atomic
def delay_publication(
    session: Session, *, reason: str, until: datetime | None = None, actor: Actor
) -> Session:
    """Keep a session's trades and results from the public, saying why (SZO §56.4)."""
    require(actor, Role.BOARD)
    if until and until <= timezone.now():
        raise Refusal("invalid_until", _("That moment has passed."), field="until")
    session = _withhold(lock(session), True, until, actor)
    text = _("Publication is delayed: %(market)s, %(day)s")
    if until:
        text = _("Publication is delayed until %(until)s: %(market)s, %(day)s")
    title = phrase(text, market=Market(session.market), day=session.day, until=until)
    audit.record("session.delay_publication", title, actor=actor, about=session, reason=reason)
    notices.publish("market.publication_delayed", title, verbatim(reason), about=session)
    return session


@transaction.atomic
def resume_publication(session: Session, *, actor: Actor) -> Session:
    """Publish what was held back."""
    require(actor, Role.BOARD)
    session = lock(session)
    if not session.is_withheld:
        raise Conflict("not_delayed", _("Publication is not delayed."))
    _withhold(session, False, None, actor)
    text = _("Publication has resumed: %(market)s, %(day)s")
    title = phrase(text, market=Market(session.market), day=session.day)
    audit.record("session.resume_publication", title, actor=actor, about=session)
    notices.publish("market.publication_resumed", title, about=session)
    announce_results(session)
    return session


def _withhold(session: Session, is_withheld: bool, until: datetime | None, actor: Actor) -> Session:
    session.is_withheld, session.withheld_until = is_withheld, until
    session.save()
    prices.set_published(session.market, session.day, is_published=not is_withheld, actor=actor)
    return session
