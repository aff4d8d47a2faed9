from django.db.models import QuerySet
from rest_framework import serializers

from core.api.base import ReasonInput, RecordRoutes, step
from core.models import User
from membership.models import SanctionsEntry, SanctionsHit
from membership.selectors import sanctions as selectors
from membership.selectors.applications import READERS
from membership.services import screening


class SanctionsEntrySerializer(serializers.ModelSerializer[SanctionsEntry]):
    class Meta:
        model = SanctionsEntry
        fields = (
            "id", "source", "reference", "name", "names", "numbers", "details", "listed_on",
            "delisted_on",
        )  # fmt: skip


class SanctionsEntryRoutes(RecordRoutes):
    """The imported lists, delisted entries included."""

    roles = READERS
    serializer_class = SanctionsEntrySerializer
    filterset_fields = ["source", "reference"]

    def visible(self, user: User) -> QuerySet[SanctionsEntry]:
        return selectors.entries(user)


class SanctionsHitSerializer(serializers.ModelSerializer[SanctionsHit]):
    entry = SanctionsEntrySerializer()

    class Meta:
        model = SanctionsHit
        fields = (
            "id", "state", "company", "subject", "screened", "matched", "score", "entry",
            "found_at", "decided_at", "reason",
        )  # fmt: skip


class SanctionsHitRoutes(RecordRoutes):
    """Likenesses between the lists and applicants, members or their owners."""

    roles = READERS
    serializer_class = SanctionsHitSerializer
    filterset_fields = ["company"]
    clear = step(screening.clear, ReasonInput, name="clear")
    confirm = step(screening.confirm, ReasonInput, name="confirm")

    def visible(self, user: User) -> QuerySet[SanctionsHit]:
        return selectors.hits(user)
