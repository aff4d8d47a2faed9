"""The rules' versions. One begins whenever an amendment comes into force or runs out."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from core.models import Amendment
from core.selectors import RuleInForce, rules_in_force

_ALWAYS = datetime.fromisoformat("0001-01-02T00:00:00Z")


@dataclass(frozen=True)
class RuleVersion:
    """Version 1 has the founding values, and no `since`."""

    number: int
    since: datetime | None
    until: datetime | None
    began: list[Amendment]
    ended: list[Amendment]

    def rules(self) -> list[RuleInForce]:
        return rules_in_force(self.since or _ALWAYS)


class RuleVersions:
    """Those that have begun. No amendment reaches back, so their numbers never change."""

    def __init__(self) -> None:
        began, ended = defaultdict(list), defaultdict(list)
        for amendment in Amendment.objects.select_related("resolution").order_by("id"):
            began[amendment.effective_from].append(amendment)
            if amendment.effective_until:
                ended[amendment.effective_until].append(amendment)
        now = timezone.now()
        self._starts = sorted(moment for moment in {*began, *ended} if moment <= now)
        spans = zip([None, *self._starts], [*self._starts, None], strict=True)
        self.all = [
            RuleVersion(
                number, since, until, *((began[since], ended[since]) if since else ([], []))
            )
            for number, (since, until) in enumerate(spans, 1)
        ]

    def number_at(self, moment: datetime) -> int:
        return bisect_right(self._starts, moment) + 1

    def numbered(self, number: int) -> RuleVersion | None:
        return self.all[number - 1] if 1 <= number <= len(self.all) else None
