"""What the application routes take and give."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api.base import DocumentUrlField, Input
from core.venues import Venue
from membership.dossier import questions
from membership.dossier.checklist import checklist
from membership.dossier.gaps import gaps
from membership.models import (
    Application,
    Attachment,
    InformationRequest,
    ListedBroker,
    ListedContact,
    Paper,
    Signatory,
)

ANSWERS = tuple(
    dict.fromkeys(
        name
        for venue in Venue
        for kind in Application.Kind
        for name in questions.fields_of(Application(venue=venue, kind=kind), any_market=True)
    )
)


class SignatorySerializer(Input, serializers.ModelSerializer[Signatory]):
    class Meta:
        model = Signatory
        fields = ["id", *questions.person_fields(Signatory)]


class ListedContactSerializer(Input, serializers.ModelSerializer[ListedContact]):
    class Meta:
        model = ListedContact
        fields = ["id", *questions.person_fields(ListedContact)]


class ListedBrokerSerializer(Input, serializers.ModelSerializer[ListedBroker]):
    class Meta:
        model = ListedBroker
        fields = ["id", *questions.person_fields(ListedBroker)]


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    file = DocumentUrlField(source="document_id")

    class Meta:
        model = Attachment
        fields = ["id", "paper", "file"]


class InformationRequestSerializer(serializers.ModelSerializer[InformationRequest]):
    file = DocumentUrlField(source="document_id")

    class Meta:
        model = InformationRequest
        fields = ["question", "stops_clock", "asked_at", "answer", "file", "answered_at"]


class GapSerializer(serializers.Serializer[Any]):
    part = serializers.CharField()
    code = serializers.CharField()
    message = serializers.CharField()
    rule = serializers.CharField()


class ChecklistItemSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    text = serializers.CharField()
    is_verified = serializers.BooleanField()


class ApplicationSerializer(serializers.ModelSerializer[Application]):
    company_name = serializers.CharField(source="company.name", read_only=True)

    class Meta:
        model = Application
        fields: tuple[str, ...] = (
            "id", "state", "number", "kind", "venue", "company", "company_name", "filed_at",
            "decide_by", "resolution",
        )  # fmt: skip


class FullApplicationSerializer(ApplicationSerializer):
    signatories = SignatorySerializer(many=True)
    contacts = ListedContactSerializer(many=True)
    brokers = ListedBrokerSerializer(many=True)
    attachments = AttachmentSerializer(many=True)
    requests = InformationRequestSerializer(many=True)
    missing = serializers.SerializerMethodField()
    checklist = serializers.SerializerMethodField()

    class Meta(ApplicationSerializer.Meta):
        fields = (
            *ApplicationSerializer.Meta.fields, *ANSWERS, "signatories", "contacts", "brokers",
            "attachments", "requests", "missing", "checklist",
        )  # fmt: skip

    @extend_schema_field(GapSerializer(many=True))
    def get_missing(self, application: Application) -> Any:
        return GapSerializer(gaps(application) if application.is_editable else [], many=True).data

    @extend_schema_field(ChecklistItemSerializer(many=True))
    def get_checklist(self, application: Application) -> Any:
        items = checklist(application) if self.context["request"].user.is_staff else {}
        return [
            {"code": code, "text": str(text), "is_verified": code in application.verified}
            for code, text in items.items()
        ]


class NewApplicationInput(Input):
    venue = serializers.ChoiceField(Venue.choices)


class ApplicationAnswersInput(Input, serializers.ModelSerializer[Application]):
    class Meta:
        model = Application
        fields = ANSWERS


class AttachmentInput(Input):
    paper = serializers.ChoiceField(Paper.choices)
    scan = serializers.FileField(source="file")


class RemovalInput(Input):
    list = serializers.ChoiceField(["signatories", "contacts", "brokers", "attachments"])
    id = serializers.IntegerField()


class SupplementInput(Input):
    answer = serializers.CharField(max_length=4000, required=False, allow_blank=True)


class RequestAnswerInput(Input):
    answer = serializers.CharField(max_length=4000)
    scan = serializers.FileField(source="file", required=False)


class ChecklistInput(Input):
    items = serializers.ListField(child=serializers.CharField(), max_length=50)


class InformationRequestInput(Input):
    question = serializers.CharField(max_length=4000)


class ApplicationGrantInput(Input):
    effective_at = serializers.DateTimeField(required=False)
    waive_equity = serializers.BooleanField(required=False)
    reason = serializers.CharField(
        source="reasons", max_length=4000, required=False, allow_blank=True
    )


class ApplicationRefusalInput(Input):
    reason = serializers.CharField(source="reasons", max_length=4000)
