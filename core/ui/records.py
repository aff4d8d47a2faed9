"""What the admin and the portal share: a list of records, and a page with steps for each."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import selectors
from core.models import Document, Resolution, User
from core.roles import Role
from core.text import show
from core.ui import navigation
from core.ui.cells import Column, Link, label_of, value_of
from core.ui.sections import Section, facts, itself, table, without_blank_columns
from core.ui.steps import Step


class RecordPages:
    """Nothing here edits a record: the only way to change one is a step, through its service."""

    roles: Collection[Role] = ()
    title: StrOrPromise = ""
    introduction: StrOrPromise = ""
    empty: StrOrPromise = _("There is nothing here yet.")
    search_fields: ClassVar[Any] = ()  # a class variable, as it is in ModelAdmin
    # Whether the search box on every page looks here too, beside the list's own.
    in_main_search = True
    columns: Sequence[Column] = ()
    facts: Sequence[Column] = ()
    steps: Sequence[Step] = ()
    list_steps: Sequence[Step] = ()
    shows_documents = True
    # How often a record's page refreshes itself; 0 for never.
    refresh_seconds = 0

    def visible(self, user: Any) -> QuerySet[Any]:
        """The records that the user may see, from a selector."""
        raise NotImplementedError

    def sections(self, record: Any, user: User) -> Iterable[Section]:
        """Whatever the page shows between the facts and the documents."""
        return ()

    def links(self, record: Any, user: User) -> Iterable[Link]:
        """Buttons that are not steps, such as downloads."""
        return ()

    def heading(self, record: Any, user: User) -> str:
        return capfirst(str(record))

    def list_links(self, user: User) -> Sequence[Link]:
        return ()

    def list_url(self) -> str:
        raise NotImplementedError

    def record_url(self, record: models.Model) -> str:
        raise NotImplementedError

    def step_url(self, step: Step, record: models.Model | None) -> str:
        raise NotImplementedError

    def is_open_to(self, user: Any) -> bool:
        return getattr(user, "role", None) in self.roles

    def listed(self, user: Any) -> QuerySet[Any]:
        records = self.visible(user)
        return records if records.ordered else records.order_by("-pk")

    def find_step(self, slug: str, user: Any, *, of_record: bool) -> Step:
        """The role is checked here, so that it is before any record is looked up."""
        for step in self.steps if of_record else self.list_steps:
            if step.slug == slug:
                if not (self.is_open_to(user) and user.role in step.roles):
                    raise PermissionDenied
                return step
        raise Http404

    def buttons(self, record: models.Model | None, user: Any) -> list[Link]:
        return [
            Link(step.label, self.step_url(step, record), step.danger, step.quiet)
            for step in (self.list_steps if record is None else self.steps)
            if step.is_offered(record, user)
        ]

    def list_context(self, user: Any) -> dict[str, Any]:
        links = [replace(link, quiet=True) for link in self.list_links(user)]
        return {
            "title": self.title,
            "introduction": self.introduction,
            "empty": self.empty,
            "buttons": [*self.buttons(None, user), *links],
        }

    def list_table(
        self,
        title: StrOrPromise,
        records: Iterable[Any],
        model: type[models.Model],
        user: Any,
        *,
        empty: StrOrPromise = "",
    ) -> Section:
        """The list's columns, of which the first leads to the record."""
        first, *others = self.columns
        linked: Column = (
            label_of(model, first),
            lambda record: Link(show(value_of(record, first)), self.record_url(record)),
        )
        return table(title, records, [linked, *others], user, empty=empty, model=model)

    def summary(self, record: models.Model, user: Any) -> Section:
        return facts("", record, self.facts or self.columns, user)

    def record_context(self, request: HttpRequest, record: models.Model) -> dict[str, Any]:
        user: Any = request.user
        added = navigation.additions_to(record, user) if user.is_authenticated else []
        others = [part for part in added if isinstance(part, Section)]
        others += [section for section in self._papers(record, user) if section.data["rows"]]
        sections = [
            self.summary(record, user),
            *(section for section in others if section.leads),
            *self.sections(record, user),
            *(section for section in others if not section.leads),
        ]
        # On a page that refreshes itself, columns must not come and go.
        if not self.refresh_seconds:
            sections = [without_blank_columns(section) for section in sections]
        return {
            "title": self.heading(record, user),
            "parent": Link(self.title, self.list_url()),
            "record": record,
            "refresh_seconds": self.refresh_seconds,
            "buttons": [
                *self.buttons(record, user),
                *self.links(record, user),
                *(part for part in added if isinstance(part, Link)),
            ],
            "sections": sections,
        }

    def _papers(self, record: models.Model, user: User) -> Iterable[Section]:
        on_record = Resolution.objects.about(record).values("id")
        decisions = selectors.resolutions(user).filter(id__in=on_record).order_by("id")
        columns: list[Column] = [
            (_("Resolution"), itself),
            "state",
            "adopted_at",
            ("PDF", pdf_link),
        ]
        # A draft explains why nothing has happened yet.
        is_drafted = any(each.state == Resolution.State.DRAFT for each in decisions)
        yield replace(table(_("Resolutions"), decisions, columns, user), leads=is_drafted)
        if self.shows_documents:
            files = selectors.documents(user) & Document.objects.about(record)
            columns = [(_("Document"), itself), "created_at"]
            yield table(_("Documents"), files.defer("facts").order_by("id"), columns, user)
        if selectors.is_insider(user):
            columns = ["at", (_("Who"), "who"), (_("Step"), "summary"), (_("Reason"), _reason)]
            yield table(_("History"), selectors.history_of(record), columns, user)


def pdf_link(resolution: Any) -> Link | None:
    """For a resolution from `selectors.resolutions`."""
    if resolution.pdf_id is None:
        return None
    return Link(_("Download PDF"), Document(pk=resolution.pdf_id).get_absolute_url())


def _reason(entry: Any) -> str:
    return entry.details.get("reason", "")
