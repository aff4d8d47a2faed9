"""Routes for resolutions, documents, notices and the audit trail."""

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.request import Request

from core import selectors
from core.api.appeals import AppealInput, AppealLetterInput, AppealSerializer
from core.api.base import DocumentUrlField, Input, Public, ReasonInput, RecordRoutes, step
from core.api.files import download
from core.filters import DayFilter, IdFilter
from core.models import AuditEntry, Document, Notice, Resolution, User
from core.roles import EVERYONE, STAFF, Role
from core.services import appeals, resolutions
from core.views.documents import send_file


class ResolutionSerializer(serializers.ModelSerializer[Resolution]):
    provisions = serializers.ListField(child=serializers.CharField(), read_only=True)
    reason = serializers.CharField(source="reasons", read_only=True)
    pdf = DocumentUrlField(source="pdf_id")

    class Meta:
        model = Resolution
        fields = read_only_fields = (
            "id", "state", "number", "kind", "body", "venue", "company", "is_public", "title",
            "legal_basis", "provisions", "reason", "adopted_at", "effective_at", "delivered_at",
            "appeal_deadline", "pdf",
        )  # fmt: skip


class ResolutionFilter(filters.FilterSet):
    company = IdFilter()
    adopted_from = DayFilter("adopted_at", "date__gte")
    adopted_to = DayFilter("adopted_at", "date__lte")

    class Meta:
        model = Resolution
        fields = ["number", "kind", "body", "venue"]


class DeliveryInput(Input):
    delivered_at = serializers.DateTimeField(required=False)


class ReadableResolutions(RecordRoutes):
    serializer_class = ResolutionSerializer
    filterset_class = ResolutionFilter

    def visible(self, user: selectors.Visitor) -> QuerySet[Resolution]:
        return selectors.resolutions(user)


class ResolutionRoutes(ReadableResolutions):
    """Staff and auditors see every resolution; a company sees its own and the public ones."""

    roles = EVERYONE
    adopt = step(resolutions.adopt, name="adopt", roles={Role.BOARD, Role.COUNCIL})
    discard = step(resolutions.discard, ReasonInput, name="discard", roles=STAFF)
    deliver = step(resolutions.record_delivery, DeliveryInput, name="deliver")
    appeal = step(appeals.file, AppealInput, name="appeal", replies=AppealSerializer)
    record_appeal = step(
        appeals.record_letter, AppealLetterInput, name="record_appeal", replies=AppealSerializer
    )


class PublicResolutionRoutes(Public, ReadableResolutions):
    """Published resolutions."""


class DocumentSerializer(serializers.ModelSerializer[Document]):
    file = DocumentUrlField(source="pk")

    class Meta:
        model = Document
        fields = ["id", "kind", "title", "company", "created_at", "media_type", "sha256", "file"]


class DocumentRoutes(RecordRoutes):
    """Stored files. `sha256` is of the file as stored, and empty until a PDF is rendered."""

    roles = EVERYONE
    serializer_class = DocumentSerializer
    filterset_fields = ["kind", "sha256", "company"]

    def visible(self, user: selectors.Visitor) -> QuerySet[Document]:
        return selectors.documents(user).defer("facts")

    @download
    def file(self, request: Request, pk: str) -> StreamingHttpResponse:
        return send_file(self.get_object(), request.user)


class PublicDocumentRoutes(Public, DocumentRoutes):
    """Published files."""


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["id", "kind", "created_at", "is_public", "title", "body"]


class NoticeRoutes(RecordRoutes):
    """Public notices, and those for the caller's company or role."""

    roles = EVERYONE
    serializer_class = NoticeSerializer
    filterset_fields = ["kind", "is_public"]

    def visible(self, user: selectors.Visitor) -> QuerySet[Notice]:
        return selectors.notices(user)


class PublicNoticeRoutes(Public, NoticeRoutes):
    """Public notices."""


class AuditEntrySerializer(serializers.ModelSerializer[AuditEntry]):
    record_type = serializers.CharField(source="about_type.model", allow_null=True)
    record_id = serializers.IntegerField(source="about_id", allow_null=True)
    record = serializers.CharField(source="about_name")

    class Meta:
        model = AuditEntry
        fields = (
            "id", "at", "actor", "action", "summary", "company", "record_type", "record_id",
            "record", "details",
        )  # fmt: skip


class AuditEntryFilter(filters.FilterSet):
    action = filters.CharFilter()
    company = IdFilter()
    record_type = filters.CharFilter("about_type__model")
    record_id = IdFilter("about_id")
    since = filters.IsoDateTimeFilter("at", "gte")
    until = filters.IsoDateTimeFilter("at", "lt")

    class Meta:
        model = AuditEntry
        fields: list[str] = []


class AuditEntryRoutes(RecordRoutes):
    """The audit trail, newest first."""

    roles = selectors.AUDIT_READERS
    serializer_class = AuditEntrySerializer
    filterset_class = AuditEntryFilter

    def visible(self, user: User) -> QuerySet[AuditEntry]:
        return selectors.audit_trail(user)
