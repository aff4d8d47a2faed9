"""Routes for companies' data, their changes, and the public list of members."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import DocumentUrlField, Input, Public, ReasonInput, RecordRoutes, step
from core.models import Company, User
from core.roles import INSIDERS, Role
from membership.dossier.questions import COMPANY_FIELDS
from membership.models import Admission, BeneficialOwner, DataChange, Membership
from membership.selectors import applications as selectors
from membership.services import companies


class BeneficialOwnerSerializer(Input, serializers.ModelSerializer[BeneficialOwner]):
    class Meta:
        model = BeneficialOwner
        fields = ["id", "full_name", "citizenship", "born_on"]


class CompanySerializer(serializers.ModelSerializer[Company]):
    class Meta:
        model = Company
        fields: tuple[str, ...] = ("id", "code", *COMPANY_FIELDS)


class FullCompanySerializer(CompanySerializer):
    owners = serializers.SerializerMethodField()

    class Meta(CompanySerializer.Meta):
        fields = (*CompanySerializer.Meta.fields, "owners")

    @extend_schema_field(BeneficialOwnerSerializer(many=True))
    def get_owners(self, company: Company) -> Any:
        owners = selectors.owners(self.context["request"].user)
        current = owners.filter(company=company, removed_at=None)
        return BeneficialOwnerSerializer(current, many=True).data


class CompanyInput(Input, serializers.ModelSerializer[Company]):
    class Meta:
        model = Company
        fields: tuple[str, ...] = COMPANY_FIELDS
        # Identifiers may come with spaces, dashes and a label.
        extra_kwargs = {
            "name": {"required": False},
            **{name: {"max_length": 40} for name in ("vat_number", "regon", "lei")},
        }


class DataChangeInput(CompanyInput):
    description = serializers.CharField(max_length=4000, required=False, allow_blank=True)
    scan = serializers.FileField(source="file", required=False)

    class Meta(CompanyInput.Meta):
        fields = (*COMPANY_FIELDS, "description", "scan")


class OwnerRemovalInput(Input):
    id = serializers.IntegerField()


class ChangedValueSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class DataChangeSerializer(serializers.ModelSerializer[DataChange]):
    changes = ChangedValueSerializer(many=True)
    file = DocumentUrlField(source="document_id")

    class Meta:
        model = DataChange
        fields = (
            "id", "state", "company", "changes", "description", "file", "reported_at",
            "decided_at", "reason",
        )  # fmt: skip


def _remove_owner(company: Company, *, id: int, actor: User) -> Company:
    owner = get_object_or_404(selectors.owners(actor), company=company, pk=id)
    return companies.remove_owner(company, owner=owner, actor=actor)


class CompanyRoutes(RecordRoutes):
    """A login sees its own company. Staff see every company that has applied."""

    roles = INSIDERS | {Role.MEMBER}
    filterset_fields = ["code", "vat_number", "lei"]
    owners = step(
        companies.add_owner, BeneficialOwnerSerializer, name="owners", roles={Role.MEMBER}
    )
    remove_owner = step(_remove_owner, OwnerRemovalInput, name="remove_owner", roles={Role.MEMBER})
    report_change = step(
        companies.report_change, DataChangeInput, name="report_change", replies=DataChangeSerializer
    )

    def visible(self, user: User) -> QuerySet[Company]:
        return selectors.companies(user)

    def get_serializer_class(self) -> type[serializers.BaseSerializer[Any]]:
        return CompanySerializer if self.action == "list" else FullCompanySerializer

    @extend_schema(request=CompanyInput)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Fill in the data. Once they are on file, use `report-change`."""
        company = self.get_object()
        return self.reply(companies.edit(company, actor=self.user, **self.read(CompanyInput)))


class DataChangeRoutes(RecordRoutes):
    """The history of companies' data, with the changes that wait for an officer."""

    roles = selectors.READERS | {Role.MEMBER}
    serializer_class = DataChangeSerializer
    filterset_fields = ["company"]
    record = step(companies.record_change, name="record")
    reject = step(companies.reject_change, ReasonInput, name="reject")

    def visible(self, user: User) -> QuerySet[DataChange]:
        return selectors.data_changes(user)


class PublicAdmissionSerializer(serializers.ModelSerializer[Admission]):
    class Meta:
        model = Admission
        fields = ["market", "account"]


class PublicMemberSerializer(serializers.ModelSerializer[Membership]):
    name = serializers.CharField(source="company.name")
    address = serializers.CharField(source="company.address")
    country = serializers.CharField(source="company.country")
    lei = serializers.CharField(source="company.lei")
    website = serializers.CharField(source="company.website")
    admissions = PublicAdmissionSerializer(source="admitted", many=True)

    class Meta:
        model = Membership
        fields = (
            "id", "name", "address", "country", "lei", "website", "venue", "category",
            "effective_from", "admissions",
        )  # fmt: skip


class PublicMemberRoutes(Public, RecordRoutes):
    """The members of each venue, with the markets to which they are admitted."""

    serializer_class = PublicMemberSerializer
    filterset_fields = ["category"]

    def visible(self, user: Any) -> QuerySet[Membership]:
        return selectors.public_members()
