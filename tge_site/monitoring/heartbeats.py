"""When each sweep last succeeded. It is kept in Redis: a sweep with no work writes no row."""

from contextlib import suppress
from functools import cache

import redis
from django.conf import settings
from django.utils import timezone
from django.utils.encoding import force_str

KEY = "tge:sweeps"
TIMEOUT_SECONDS = 2


@cache
def client() -> redis.Redis:
    return redis.Redis.from_url(
        settings.REDIS_URL, socket_connect_timeout=TIMEOUT_SECONDS, socket_timeout=TIMEOUT_SECONDS
    )


def note_success(sweep: str) -> None:
    with suppress(redis.RedisError):
        client().hset(KEY, sweep, str(timezone.now().timestamp()))


def last_successes() -> dict[str, float] | None:
    """Unix times by sweep, or None if Redis does not answer."""
    try:
        return {force_str(name): float(at) for name, at in client().hgetall(KEY).items()}
    except redis.RedisError:
        return None
