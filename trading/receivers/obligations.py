"""What a member's trades leave open, and so keeps it from resigning (RIF 2015 §47.2)."""

from collections.abc import Iterator
from typing import Any

from django.db.models import F, Q, Sum
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.calendar import today
from core.models import Company
from core.text import phrase
from membership.models import Account
from membership.signals import asking_obligations
from trading.models import Trade


@receiver(asking_obligations)
def open_positions(company: Company, venue: str, **kwargs: Any) -> Iterator[StrOrPromise]:
    """A position is open until its delivery period ends. Own and client accounts do not net."""
    trades = Trade.objects.standing().of(company).filter(instrument__venue=venue)
    if trades.filter(day=today()).exists():
        yield _("today's trades, which have yet to be cleared")
    undelivered = trades.filter(instrument__delivery_end__gt=timezone.now())
    for account in Account:
        bought = Sum("volume", filter=Q(buyer=company, buy_account=account), default=0)
        sold = Sum("volume", filter=Q(seller=company, sell_account=account), default=0)
        positions = undelivered.values(code=F("instrument__code")).annotate(net=bought - sold)
        for position in positions.exclude(net=0).order_by("code"):
            template = _("an open position of %(net)s in %(code)s (%(account)s)")
            yield phrase(template, account=account, **position)
