"""What a benchmark reports."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any


class Unsound(Exception):
    """The work that was timed went wrong, so its time means nothing."""


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    value: float
    unit: str = ""
    at_least: float | None = None
    at_most: float | None = None
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def is_missed(self) -> bool:
        too_low = self.at_least is not None and self.value < self.at_least
        return too_low or (self.at_most is not None and self.value > self.at_most)

    def __str__(self) -> str:
        line = f"{self.label:<58}{self.value:>9,.2f} {self.unit:<3}"
        if self.at_least is not None or self.at_most is not None:
            target = f"at least {self.at_least:g}" if self.at_least else f"at most {self.at_most:g}"
            line += f" {target}: {'MISSED' if self.is_missed else 'met'}"
        details = [f"    {name}: {value}" for name, value in self.details.items()]
        return "\n".join([line.rstrip(), *details])


def ratio(
    key: str, label: str, ours: float, baseline: float, target: float | None, **details: Any
) -> Figure:
    rates = {"per_second": round(ours), "baseline_per_second": round(baseline)}
    return Figure(key, label, ours / baseline, "×", at_least=target, details=rates | details)


def seconds_of(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def percentile(values: Sequence[float], percent: int) -> float:
    return sorted(values)[-(-len(values) * percent // 100) - 1]
