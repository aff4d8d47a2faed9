"""Parts from which every app builds its models."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal, Self, TypeVar, cast

import django_fsm
import pgtrigger
from django.contrib.contenttypes.fields import GenericForeignKey
from django.contrib.contenttypes.models import ContentType
from django.db import models
from django_fsm import FSMField
from django_stubs_ext import StrOrPromise

from core.text import in_active_language

M = TypeVar("M", bound=models.Model)
Tone = Literal["neutral", "waiting", "good", "bad"]


def never_removed() -> list[pgtrigger.Trigger]:
    return [
        pgtrigger.Protect(name="no_delete", operation=pgtrigger.Delete),
        pgtrigger.Trigger(
            name="no_truncate",
            level=pgtrigger.Statement,
            when=pgtrigger.Before,
            operation=pgtrigger.Truncate,
            func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
        ),
    ]


def append_only() -> list[pgtrigger.Trigger]:
    """Triggers for a table whose rows are never changed or removed."""
    return [pgtrigger.Protect(name="no_update", operation=pgtrigger.Update), *never_removed()]


def frozen_when(condition: pgtrigger.Q, *, but: Sequence[str] = ()) -> list[pgtrigger.Trigger]:
    """Triggers for rows that are never removed, and stop changing once `condition` holds.

    `but` names the columns that may still change.
    """
    free = f"ARRAY{list(but)!r}::text[]"
    frozen = pgtrigger.Trigger(
        name="frozen",
        when=pgtrigger.Before,
        operation=pgtrigger.Update,
        condition=condition,
        func=f"""
            IF to_jsonb(OLD) - {free} <> to_jsonb(NEW) - {free} THEN
                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;
            END IF;
            RETURN NEW;
        """,
    )
    return [frozen, *never_removed()]


def transition(
    field: FSMField, source: Any, target: Any, *, label: StrOrPromise, **options: Any
) -> Any:
    """django-fsm's decorator, with the lazy label that becomes the audit entry's summary."""
    return django_fsm.transition(field, source, target, label=cast(str, label), **options)


class Workflow(models.Model):
    """A record with a protected django-fsm field named `state`. See `core.workflow`."""

    # The colour of each state's badge.
    tones: ClassVar[Mapping[Any, Tone]] = {}

    class Meta:
        abstract = True

    def refresh_from_db(self, using: Any = None, fields: Any = None, **kwargs: Any) -> None:  # type: ignore[override]
        # django-fsm refuses to overwrite a protected state, even with the stored one.
        if fields is None or "state" in fields:
            self.__dict__.pop("state", None)
            fields = fields or [field.attname for field in self._meta.concrete_fields]
        super().refresh_from_db(using, fields, **kwargs)


class AboutQuerySet(models.QuerySet[M]):
    def about(self, record: models.Model) -> Self:
        kind = ContentType.objects.get_for_model(record)
        return self.filter(about_type=kind, about_id=record.pk)


class About(models.Model):
    """A row that concerns a record of any app."""

    about_type = models.ForeignKey(
        ContentType, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    about_id = models.BigIntegerField(null=True, blank=True)
    about = GenericForeignKey("about_type", "about_id")

    objects = AboutQuerySet.as_manager()

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["about_type", "about_id"], name="%(class)s_about")]


class Message(About):
    """A title and a body, each frozen in every language by `text.in_each_language`."""

    titles = models.JSONField()
    bodies = models.JSONField()

    class Meta(About.Meta):
        abstract = True

    @property
    def title(self) -> str:
        return in_active_language(self.titles)

    @property
    def body(self) -> str:
        return in_active_language(self.bodies)
