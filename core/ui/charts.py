"""Charts as SVG made on the server. Colours come from the stylesheet, and need no script."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from html import escape
from typing import Any, Literal

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from core.calendar import WARSAW
from core.text import show
from core.ui.sections import Section

Number = Decimal | int
TEMPLATE = "core/sections/chart.html"
WIDTH, HEIGHT = 600, 250
LEFT, RIGHT, TOP, BOTTOM = 78, 586, 14, 220
MOST_X_LABELS = 4


@dataclass(frozen=True)
class Series:
    """Each point's x is a day, a moment, a number or a word. Words keep their order."""

    label: StrOrPromise
    points: Sequence[tuple[Any, Number]]
    kind: Literal["line", "steps", "bars"] = "line"


@dataclass(frozen=True)
class Threshold:
    label: StrOrPromise
    value: Number


@dataclass(frozen=True)
class Mark:
    label: StrOrPromise
    x: Any
    y: Number


@dataclass(frozen=True)
class Chart:
    """Its figures follow as a table, for those who cannot use the picture."""

    title: StrOrPromise
    series: Sequence[Series]
    thresholds: Sequence[Threshold] = ()
    marks: Sequence[Mark] = ()

    def section(self) -> Section:
        return Section(self.title, TEMPLATE, self._drawing())

    def html(self) -> SafeString:
        return render_to_string(TEMPLATE, {"data": self._drawing()})

    def _drawing(self) -> dict[str, Any]:
        if not any(each.points for each in self.series):
            return {}
        plane = _Plane(self)
        figures = [dict(each.points) for each in self.series]
        return {
            "title": self.title,
            "box": f"0 0 {WIDTH} {HEIGHT}",
            "edges": {"left": LEFT, "right": RIGHT, "labels": LEFT - 8, "axis": HEIGHT - 8},
            "y_labels": [(f"{plane.y(tick):.1f}", show(tick)) for tick in plane.ticks],
            "x_labels": list(plane.x_labels()),
            "series": [(each.label, each.kind, plane.path(each)) for each in self.series],
            "thresholds": [
                (each.label, show(each.value), f"{plane.y(each.value):.1f}")
                for each in self.thresholds
            ],
            "marks": [
                (each.label, f"{plane.x(each.x):.1f}", f"{plane.y(each.y):.1f}")
                for each in self.marks
            ],
            "rows": SafeString(
                "".join(_row(x, [each.get(x) for each in figures]) for x in plane.places)
            ),
        }


class _Plane:
    """Turns values into the picture's coordinates."""

    def __init__(self, chart: Chart) -> None:
        points = [point for each in chart.series for point in each.points]
        points += [(mark.x, mark.y) for mark in chart.marks]
        self.bars = [each for each in chart.series if each.kind == "bars"]
        xs = list(dict.fromkeys(x for x, _y in points))
        if isinstance(xs[0], date | Decimal | int):
            xs.sort()
        self.places = {x: n if self.bars else _position(x, n) for n, x in enumerate(xs)}
        margin = 0.5 if self.bars or len(xs) == 1 else 0
        self.first, self.last = self.places[xs[0]] - margin, self.places[xs[-1]] + margin
        values = [y for _x, y in points] + [each.value for each in chart.thresholds]
        self.ticks = _ticks([*values, 0] if self.bars else values)

    def x(self, value: Any) -> float:
        return LEFT + (RIGHT - LEFT) * (self.places[value] - self.first) / (self.last - self.first)

    def y(self, value: Number) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        return BOTTOM - (BOTTOM - TOP) * float((value - low) / (high - low))

    def path(self, series: Series) -> str:
        points = [(self.x(x), self.y(y)) for x, y in series.points]
        if series.kind == "bars":
            width = min(0.8 * (RIGHT - LEFT) / len(self.places) / len(self.bars), 60)
            shift = width * (self.bars.index(series) - len(self.bars) / 2)
            floor = self.y(0)
            return "".join(
                f"M{x + shift:.1f} {floor:.1f}V{y:.1f}h{width:.1f}V{floor:.1f}z" for x, y in points
            )
        move = "H{:.1f}V{:.1f}" if series.kind == "steps" else "L{:.1f} {:.1f}"
        # The stroke of no length shows a lone point as a dot.
        start = [f"M{x:.1f} {y:.1f}h0" for x, y in points[:1]]
        return "".join(start + [move.format(x, y) for x, y in points[1:]])

    def x_labels(self) -> Iterator[tuple[str, str, str]]:
        previous = -math.inf
        for value in self.places:
            x = self.x(value)
            if x - previous >= (RIGHT - LEFT) / MOST_X_LABELS:
                previous = x
                is_moment = isinstance(value, datetime)
                text = f"{value.astimezone(WARSAW):%H:%M}" if is_moment else show(value)
                yield f"{x:.1f}", "end" if x > RIGHT - 40 else "middle", text


def _row(heading: Any, figures: Sequence[Number | None]) -> str:
    """Not in the template, which takes ten times as long: a live chart is drawn for each trade."""
    cells = "".join(f'<td class="figure">{escape(show(figure))}</td>' for figure in figures)
    return f'<tr><th scope="row">{escape(show(heading))}</th>{cells}</tr>'


def _position(x: Any, index: int) -> float:
    if isinstance(x, datetime):
        return x.timestamp()
    if isinstance(x, date):
        return x.toordinal()
    return float(x) if isinstance(x, Decimal | int) else index


def _ticks(values: Sequence[Number]) -> list[Decimal]:
    """Round values, about four steps apart, that enclose all the others."""
    low, high = Decimal(min(values)), Decimal(max(values))
    if low == high:
        low, high = low - 1 if low else low, high + 1
    rough = (high - low) / 4
    if all(isinstance(value, int) for value in values):
        rough = max(rough, Decimal(1))
    unit = Decimal(10) ** rough.adjusted()
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
