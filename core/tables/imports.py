"""An import, declared once for the command line, the admin and the API."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django_stubs_ext import StrOrPromise

from core.actors import Actor, Process
from core.errors import Refusal
from core.roles import Role
from core.tables.reader import Column
from core.tables.sources import Source


@dataclass(frozen=True)
class Report:
    """What an import did: `lines` for people, and `facts` for programs."""

    lines: Sequence[StrOrPromise]
    facts: dict[str, Any]
    warnings: Sequence[StrOrPromise] = field(default_factory=list)


class Load(Protocol):
    def __call__(self, source: Source, /, *, actor: Actor) -> Report: ...


@dataclass(frozen=True)
class Importer:
    """`load` is a service: it checks the actor, and loads the whole file or nothing."""

    label: StrOrPromise
    description: StrOrPromise
    roles: frozenset[Role]
    load: Load
    columns: Sequence[Column] = ()


class ImportCommand(BaseCommand):
    """A management command that needs only its `importer` and its `help`."""

    importer: Importer

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        actor = Process(f"manage.py {type(self).__module__.rpartition('.')[2]}")
        with translation.override("en"):  # as the rest of the command line is
            try:
                report = self.importer.load(file, actor=actor)
            except Refusal as refusal:
                raise CommandError(str(refusal)) from refusal
            for line in report.lines:
                self.stdout.write(str(line))
            for warning in report.warnings:
                self.stdout.write(self.style.WARNING(str(warning)))
