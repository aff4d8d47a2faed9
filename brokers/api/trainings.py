"""Routes for trainings, enrolments and certificates."""

from django.contrib.contenttypes.models import ContentType
from django.db.models import OuterRef, QuerySet, Subquery
from django_filters import rest_framework as filters
from rest_framework import serializers

from brokers.api import inputs
from brokers.models import Certificate, Enrolment, Training
from brokers.selectors import register
from brokers.services import certificates, trainings
from core.api.base import DocumentUrlField, ReasonInput, RecordRoutes, creation, step
from core.filters import IdFilter
from core.models import User
from core.selectors import documents


class TrainingSerializer(serializers.ModelSerializer[Training]):
    taken = serializers.IntegerField()

    class Meta:
        model = Training
        fields = (
            "id", "state", "title", "venues", "starts_at", "place", "seats", "taken",
            "pass_mark_percent",
        )  # fmt: skip


class EnrolmentSerializer(serializers.ModelSerializer[Enrolment]):
    full_name = serializers.CharField(source="person.full_name")
    certificate_number = serializers.CharField(source="certificate.number", allow_null=True)

    class Meta:
        model = Enrolment
        fields = (
            "id", "state", "training", "company", "full_name", "enrolled_at", "score_percent",
            "certificate_number",
        )  # fmt: skip


class ExamCertificateSerializer(serializers.ModelSerializer[Certificate]):
    full_name = serializers.CharField(source="person.full_name")
    pdf = DocumentUrlField(source="pdf_id")

    class Meta:
        model = Certificate
        fields = ("id", "number", "full_name", "venues", "passed_on", "pdf")


class EnrolmentFilter(filters.FilterSet):
    training = IdFilter()
    company = IdFilter()


class TrainingRoutes(RecordRoutes):
    """The exchange's trainings for brokers."""

    roles = register.READERS
    serializer_class = TrainingSerializer
    create = creation(trainings.schedule, inputs.TrainingInput)
    enrol = step(trainings.enrol, inputs.EnrolmentInput, name="enrol", replies=EnrolmentSerializer)
    call_off = step(trainings.call_off, ReasonInput, name="call_off")

    def visible(self, user: User) -> QuerySet[Training]:
        return register.trainings(user)


class EnrolmentRoutes(RecordRoutes):
    """Seats at trainings, with the exam's results."""

    roles = register.READERS
    serializer_class = EnrolmentSerializer
    filterset_class = EnrolmentFilter
    withdraw = step(trainings.withdraw, name="withdraw")
    result = step(trainings.record_result, inputs.ExamResultInput, name="result")

    def visible(self, user: User) -> QuerySet[Enrolment]:
        return register.enrolments(user)


class CertificateRoutes(RecordRoutes):
    """Exam certificates. One that was issued on paper has no `pdf`."""

    roles = register.READERS
    serializer_class = ExamCertificateSerializer
    filterset_fields = ["number"]
    create = creation(certificates.record_certificate, inputs.PaperCertificateInput)

    def visible(self, user: User) -> QuerySet[Certificate]:
        pdf = documents(user).filter(
            kind=certificates.KIND,
            about_type=ContentType.objects.get_for_model(Enrolment),
            about_id=OuterRef("enrolment"),
        )
        return register.certificates(user).annotate(pdf_id=Subquery(pdf.values("id")[:1]))
