"""Querysets that are turned into SQL once, for the few that every order or screen asks.

The ORM takes several times longer to word a small query than PostgreSQL takes to answer it.

    _BY_CODE = Compiled(lambda code: Instrument.objects.filter(code=code)[:1], code=TextField())
    found = _BY_CODE.records(code="BASE_Y-28")

Only the wording and the plan are kept. Every call reads the database.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models
from django.db.models import BooleanField, F, Func, Q, QuerySet, query
from psycopg.sql import quote

from core import prepared

M = TypeVar("M", bound=models.Model)


class _Blank(NamedTuple):
    name: str


class _Parameter(models.Expression):
    def __init__(self, name: str, output_field: "models.Field[Any, Any]") -> None:
        super().__init__(output_field)
        self.name = name

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (_Blank(self.name),)


def among(field: str, ids: Any) -> Q:
    """Stands for `field__in=ids`, where the list of ids is a parameter."""
    # In a subquery, so that the planner cannot see the list's length and want a plan for each.
    template, joiner = "%(expressions)s::bigint[])::bigint[])", " = ANY((SELECT "
    test = Func(F(field), ids, template=template, arg_joiner=joiner, output_field=BooleanField())
    return Q(test)


class Compiled(Generic[M]):
    """`build` runs once, with a stand-in for each parameter, so it must not read the clock."""

    def __init__(
        self, build: Callable[..., QuerySet[M, Any]], **parameters: "models.Field[Any, Any]"
    ) -> None:
        self._build, self._parameters = build, parameters

    def rows(self, **values: Any) -> list[Any]:
        """For a queryset of `values_list`."""
        compiler, sql, blanks, converters = self._statement
        rows = prepared.run(sql, [values[name] for name in blanks])
        return list(compiler.apply_converters(rows, converters)) if converters else rows

    def records(self, **values: Any) -> list[M]:
        """For a queryset of whole records, with their annotations and `select_related`."""
        model, names, populators = self._shape
        annotations = self._statement[0].annotation_col_map.items()
        records = []
        for row in self.rows(**values):
            records.append(model.from_db(DEFAULT_DB_ALIAS, names, row[: len(names)]))
            for name, place in annotations:
                setattr(records[-1], name, row[place])
            for populator in populators:
                populator.populate(row, records[-1])
        return records

    @cached_property
    def _statement(self) -> tuple[Any, str, Any, Any]:
        blanks = {name: _Parameter(name, field) for name, field in self._parameters.items()}
        compiler = self._build(**blanks).query.get_compiler(connection.alias)
        sql, given = compiler.as_sql()
        # Constants go in the text, where the one plan can match them to a partial index.
        numbers = count(1)
        words = [f"${next(numbers)}" if isinstance(each, _Blank) else quote(each) for each in given]
        names = [each.name for each in given if isinstance(each, _Blank)]
        converters = compiler.get_converters([each[0] for each in compiler.select])
        return compiler, sql % tuple(words), names, converters

    @cached_property
    def _shape(self) -> tuple[type[M], list[str], list[Any]]:
        compiler = self._statement[0]
        layout, select = compiler.klass_info, compiler.select
        names = [select[place][0].target.attname for place in layout["select_fields"]]
        populators_of: Any = query.get_related_populators  # The stubs describe a later Django.
        populators = populators_of(layout, select, connection.alias)
        return layout["model"], names, populators
