"""The demo is a story: scenes that call the ordinary services, played in order at past times."""

import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

import time_machine
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import transaction
from django.test import override_settings
from django.utils import timezone
from django.utils.translation import gettext_noop

from core.actors import Process
from core.calendar import BusinessDays, at_warsaw, warsaw_date
from core.models import Company, Resolution, User
from core.services import logins, resolutions
from core.venues import Market
from trading.matcher import MarketWorker

logger = logging.getLogger(__name__)

SYSTEM = Process(gettext_noop("demo"))


class QuickHasher(PBKDF2PasswordHasher):
    """A random password needs no slow hash. Django hashes it again at the first login."""

    iterations = 1


@dataclass
class Demo:
    """What the scenes share. `now` and `today` are the real ones, whatever a scene's clock says."""

    now: datetime = field(default_factory=timezone.now)
    users: dict[str, User] = field(default_factory=dict)
    companies: dict[str, Company] = field(default_factory=dict)
    quiet: dict[str, str] = field(default_factory=dict)
    logins: dict[str, dict[str, str]] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    matchers: dict[str, MarketWorker] = field(default_factory=dict)
    traveller: time_machine.Traveller = field(init=False)

    @property
    def today(self) -> date:
        return warsaw_date(self.now)

    def hand_out(self, name: str, user: User) -> None:
        """Give a login a random password and a token, and list it in demo.json."""
        password = secrets.token_urlsafe(12)
        with override_settings(PASSWORD_HASHERS=[f"{__name__}.QuickHasher"]):
            logins.set_password(user, password=password, by_email_link=True, actor=SYSTEM)
        _token, secret = logins.create_token(name="demo", actor=user)
        self.users[name] = user
        self.logins[name] = {"username": user.username, "password": password, "token": secret}
        if user.company:
            self.logins[name]["member"] = user.company.name

    def wait(self, **duration: float) -> None:
        """Let time pass within a scene."""
        self.traveller.shift(timedelta(**duration))

    def match(self, *markets: str) -> None:
        """Do the matching service's work. Like it, keep each market in memory meanwhile."""
        for market in markets or Market.values:
            self.matchers.setdefault(market, MarketWorker(market)).drain()

    def adopt(self, draft: Resolution) -> Resolution:
        return resolutions.adopt(draft, actor=self.users[draft.body])


Scene = Callable[[Demo], None]
_script: list[tuple[Callable[[Demo], datetime], Scene]] = []


def scene(
    *, days_ago: int = 0, at: str = "10:00", minutes_ago: int = 0
) -> Callable[[Scene], Scene]:
    """Play on an earlier day at a Warsaw time or, with no `days_ago`, just before now."""

    def moment(demo: Demo) -> datetime:
        if days_ago:
            return at_warsaw(demo.today - timedelta(days=days_ago), time.fromisoformat(at))
        return demo.now - timedelta(minutes=minutes_ago)

    def register(function: Scene) -> Scene:
        _script.append((moment, function))
        return function

    return register


def business_scene(*, days_ago: int, at: str) -> Callable[[Scene], Scene]:
    """Play on that day or, if it is a day off, on the next business day."""

    def register(function: Scene) -> Scene:
        def moment(demo: Demo) -> datetime:
            day = BusinessDays().on_or_after(demo.today - timedelta(days=days_ago))
            return at_warsaw(day, time.fromisoformat(at))

        _script.append((moment, function))
        return function

    return register


def play() -> Demo:
    demo = Demo()
    script = sorted(((moment(demo), act) for moment, act in _script), key=lambda pair: pair[0])
    clock = script[0][0]
    for moment, act in script:
        # Scenes set at the same moment follow one another: time never runs backwards.
        with time_machine.travel(max(moment, clock)) as demo.traveller:
            _play_or_leave_out(act, demo)
            clock = timezone.now()
    return demo


def _play_or_leave_out(act: Scene, demo: Demo) -> None:
    """The story meets a different calendar on every day. A scene that fails spoils no other."""
    try:
        with transaction.atomic():
            act(demo)
    except Exception:
        name = f"{act.__module__}.{act.__name__}"
        logger.exception("The demo leaves out the scene %s", name)
        demo.left_out.append(name)
        demo.matchers.clear()
