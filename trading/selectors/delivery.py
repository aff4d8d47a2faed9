"""Net hourly deliveries, which follow from the trades that stand."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.db.models import QuerySet, Sum
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.calendar import WARSAW
from core.errors import Refusal
from core.models import Company, User
from core.venues import Market
from instruments.codes import CENTURY
from instruments.models import Instrument
from instruments.profiles import DAY_STARTS, delivery_day_at, hours_of, profile
from membership.selectors.delivery import carriers
from trading.models import DeliverySchedule, ScheduleLine, Trade
from trading.selectors.orders import READERS

HEADINGS = ["kod", "doba", "godzina", "poczatek", "poczatek_utc", "saldo_mw"]


def schedules(user: User) -> QuerySet[DeliverySchedule]:
    found = DeliverySchedule.objects.select_related("file")
    return found if user.role in READERS else found.none()


def schedule_lines(user: User) -> QuerySet[ScheduleLine]:
    found = ScheduleLine.objects.select_related("schedule", "company")
    found = found.order_by("-schedule__day", "schedule__market", "-schedule__revision", "id")
    return found if user.role in READERS else found.filter(company=user.company_id)


def current_schedules() -> QuerySet[DeliverySchedule]:
    return DeliverySchedule.objects.exclude(state=DeliverySchedule.State.REPLACED)


def schedules_to_send() -> list[DeliverySchedule]:
    """Those not yet sent whose delivery is not over."""
    now = timezone.now()
    unsent = DeliverySchedule.objects.filter(
        state=DeliverySchedule.State.ISSUED, day__gte=delivery_day_at(Market.RTPG, now)
    )
    return [each for each in unsent if each.day >= delivery_day_at(each.market, now)]


def net_lines(market: str, day: date) -> list[ScheduleLine]:
    """Unsaved, for every member with a trade that delivers on the day."""
    if market not in DAY_STARTS:
        raise Refusal("no_delivery", _("Only power and gas are delivered."), field="market")
    if not CENTURY <= day.year < CENTURY + 100:
        raise Refusal("period", _("Deliveries lie in the years 2000 to 2099."), field="day")
    hours = hours_of(market, day)
    series = Instrument.objects.filter(
        market=market, delivery_start__lte=hours[0], delivery_end__gt=hours[0]
    ).select_related("calendar__resolution")
    profiles = {each.pk: profile(each, day) for each in series}
    delivering = [pk for pk, delivers in profiles.items() if any(delivers)]
    trades = Trade.objects.standing().filter(instrument__in=delivering).order_by()
    net: dict[int, list[int]] = {}
    # One statement reads both sides, so that a trade made meanwhile cannot unbalance the day.
    totals = trades.values_list("instrument", "buyer", "seller").annotate(Sum("volume"))
    for instrument, buyer, seller, volume in totals:
        for member, change in ((buyer, volume), (seller, -volume)):
            by_hour = net.setdefault(member, [0] * len(hours))
            for hour, delivers in enumerate(profiles[instrument]):
                by_hour[hour] += change * delivers
    codes = {member: entry.code for member, entry in carriers(market, day).items()}
    return [
        ScheduleLine(company=member, code=codes.get(member.pk, ""), net_mw=net[member.pk])
        for member in Company.objects.filter(pk__in=net).order_by("id")
    ]


def forecast(user: User, market: str, day: date) -> list[ScheduleLine]:
    """What a schedule issued now would hold, as far as the user may see it."""
    lines = net_lines(market, day)
    return [line for line in lines if user.role in READERS or line.company_id == user.company_id]


def hourly_rows(market: str, day: date, lines: Iterable[ScheduleLine]) -> Iterator[list[object]]:
    """Under `HEADINGS`. Members that share a code are netted; one with none stands alone."""
    by_code: dict[str, list[list[int]]] = {}
    for line in lines:
        by_code.setdefault(line.code or f"BRAK KODU: {line.company.code}", []).append(line.net_mw)
    hours = hours_of(market, day)
    for code, parts in sorted(by_code.items()):
        for number, (start, *net_mw) in enumerate(zip(hours, *parts, strict=True), start=1):
            local = start.astimezone(WARSAW).isoformat(timespec="minutes")
            yield [code, day, number, local, f"{start:%Y-%m-%dT%H:%MZ}", sum(net_mw)]
