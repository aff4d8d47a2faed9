"""Who leads each market, read from the advisory locks of `trading.matcher.service`."""

from collections.abc import Iterable
from typing import Any

QUERY = """
    SELECT market, application_name FROM unnest(%s::text[]) AS market
    JOIN pg_locks ON locktype = 'advisory' AND granted AND objsubid = 1
        AND ((classid::bigint << 32) | objid::bigint) = hashtext('trading_journal.' || market)
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
    JOIN pg_stat_activity USING (pid)
"""


def leaders(cursor: Any, markets: Iterable[str]) -> dict[str, str]:
    cursor.execute(QUERY, [list(markets)])
    return dict(cursor.fetchall())
