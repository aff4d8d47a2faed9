"""The journal's routes, and the base of those that wait for the matching service."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers, status
from rest_framework.response import Response

from core.api.base import RecordRoutes
from core.api.errors import ErrorSerializer, refusal_response
from core.filters import IdFilter
from core.models import User
from trading.models import Command
from trading.refusals import refusal_of
from trading.selectors import orders as selectors
from trading.services import journal
from trading.services.rates import RateExceeded


class QueuedSerializer(serializers.Serializer[Any]):
    """The request is in the journal, and will take its turn. `url` tells how it ends."""

    id = serializers.IntegerField(allow_null=True, help_text="The order's number.")
    state = serializers.CharField(help_text="Always `waiting`.")
    commands = serializers.ListField(child=serializers.IntegerField())
    url = serializers.URLField()


def error_of(entry: Command) -> dict[str, Any] | None:
    refusal = refusal_of(entry)
    return refusal_response(refusal).data if refusal else None


class JournalRoutes(RecordRoutes):
    """A POST first commits its commands, with its idempotency key, and only then waits.

    So a repeat enters nothing, and waits for the very same commands.
    """

    queued_reply = QueuedSerializer

    def queue(self, submit: Callable[[], Command | Sequence[Command]]) -> Response:
        try:
            entries = submit()
        except RateExceeded as refusal:  # Raising it would undo the record of the breach.
            response = refusal_response(refusal)
            response["Retry-After"] = "1"
            return response
        ids = [entries.pk] if isinstance(entries, Command) else [entry.pk for entry in entries]
        return Response({"commands": ids}, status.HTTP_202_ACCEPTED)

    def after_commit(self, response: Response) -> Response:
        if response.status_code != status.HTTP_202_ACCEPTED:
            return response
        final = self.awaited(response.data["commands"])
        if replayed := response.get("Idempotent-Replayed"):
            final["Idempotent-Replayed"] = replayed
        return final

    def awaited(self, ids: list[int]) -> Response:
        return self.reply_about(journal.wait(ids))

    def reply_about(self, entries: list[Command]) -> Response:
        is_waiting = any(entry.is_waiting for entry in entries)
        return self.still_waiting(entries) if is_waiting else self.finished(entries)

    def finished(self, entries: list[Command]) -> Response:
        raise NotImplementedError

    def still_waiting(self, entries: list[Command]) -> Response:
        last = [entry for entry in entries if entry.is_waiting][-1]
        url = self.request.build_absolute_uri(reverse("api:command-detail", args=[last.pk]))
        body = {
            "id": last.order_id if len(entries) == 1 else None,
            "state": last.state,
            "commands": [entry.pk for entry in entries],
            "url": url,
        }
        return Response(body, status.HTTP_202_ACCEPTED, headers={"Location": url})


class CommandSerializer(serializers.ModelSerializer[Command]):
    instrument = serializers.CharField(allow_null=True)
    order = serializers.IntegerField(source="order_id", allow_null=True)
    refusal = serializers.SerializerMethodField()

    class Meta:
        model = Command
        fields = read_only_fields = (
            "id", "state", "kind", "market", "instrument", "company", "order", "received_at",
            "sequence", "effective_at", "refusal",
        )  # fmt: skip

    @extend_schema_field(ErrorSerializer(allow_null=True))
    def get_refusal(self, entry: Command) -> dict[str, Any] | None:
        return error_of(entry)


class CommandFilter(filters.FilterSet):
    company = IdFilter()
    since = filters.IsoDateTimeFilter("received_at", "gte")
    until = filters.IsoDateTimeFilter("received_at", "lt")

    class Meta:
        model = Command
        fields = ["state", "kind", "market"]


class CommandRoutes(RecordRoutes):
    """The journal. A member sees the entries that concern its own orders and limits."""

    roles = selectors.READERS_AND_MEMBERS
    serializer_class = CommandSerializer
    filterset_class = CommandFilter

    def visible(self, user: User) -> QuerySet[Command]:
        return selectors.journal(user).select_related("instrument")
