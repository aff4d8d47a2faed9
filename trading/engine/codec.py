"""Commands and terms as plain JSON values, as the journal stores them."""

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

T = TypeVar("T")
Reader = Callable[[Any], Any]


def encode(value: Any) -> Any:
    """Fields at their default are left out, so a default must never change."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, tuple):
        return [encode(each) for each in value]
    if isinstance(value, dict):
        return {key: encode(each) for key, each in value.items()}
    return {
        name: encode(item)
        for name, default in _defaults(cast(Any, type(value)))
        if (item := getattr(value, name)) != default
    }


def decode(kind: type[T], data: Mapping[str, Any]) -> T:
    return _reader(cast(Any, kind))(data)


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    return [(field.name, field.default) for field in fields(kind)]


@cache
def _reader(kind: Any) -> Reader:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        read = _reader(next(each for each in arguments if each is not NoneType))
        return lambda value: None if value is None else read(value)
    if origin is tuple:
        read = _reader(arguments[0])
        return lambda values: tuple(map(read, values))
    if origin is dict:
        read_key, read = map(_reader, arguments)
        return lambda values: {read_key(key): read(value) for key, value in values.items()}
    if kind in (date, datetime):
        return kind.fromisoformat
    if isinstance(kind, type) and is_dataclass(kind):
        readers = {name: _reader(hint) for name, hint in get_type_hints(kind).items()}
        return lambda data: kind(**{name: readers[name](value) for name, value in data.items()})
    return kind
