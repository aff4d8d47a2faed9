"""An importer's page and route.

list_steps = [import_step(RESULTS)]                               # in an admin or portal list
api.register("imports/results", import_routes(RESULTS), "import-results")
"""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.actors import Actor
from core.api.base import Input, Routes
from core.api.errors import refusal_response
from core.forms import StepForm
from core.tables import limits
from core.tables.errors import TableError
from core.tables.imports import Importer, Report
from core.tables.sources import Source
from core.text import phrase
from core.ui.steps import Step

FILE_LIMITS = phrase(
    _("CSV or XLSX, up to %(size)s MB and %(rows)s rows. If any row is wrong, nothing is loaded."),
    size=limits.MAX_FILE_BYTES // limits.MEGABYTE,
    rows=Decimal(limits.MAX_ROWS),
)


def import_step(importer: Importer, slug: str = "import") -> Step:
    class UploadForm(StepForm):
        columns = importer.columns
        file = forms.FileField(label=_("File"), help_text=FILE_LIMITS if columns else "")

    def load(*, file: Source, actor: Actor) -> Report:
        return importer.load(file, actor=actor)

    return Step(
        slug,
        importer.label,
        load,
        importer.roles,
        UploadForm,
        explanation=importer.description,
        template="core/tables/upload.html",
        result_template="core/tables/report.html",
    )


class ImportInput(Input):
    file = serializers.FileField()


class ImportReportSerializer(serializers.Serializer[Any]):
    lines = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    facts = serializers.DictField()


class ProblemSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    row = serializers.IntegerField()
    column = serializers.CharField()
    message = serializers.CharField()


def import_routes(importer: Importer) -> type[Routes]:
    """`POST` with the multipart field `file`. A refusal lists its `problems` by row and column."""

    class ImportRoutes(Routes):
        roles = importer.roles
        serializer_class = ImportReportSerializer
        parser_classes = (MultiPartParser,)

        @extend_schema(
            request=ImportInput,
            responses={200: ImportReportSerializer},
            description=importer.description,
        )
        def create(self, request: Request) -> Response:
            report = importer.load(self.read(ImportInput)["file"], actor=self.user)
            return Response(ImportReportSerializer(report).data)

        def handle_exception(self, exc: Exception) -> Response:
            if not isinstance(exc, TableError):
                return super().handle_exception(exc)
            response = refusal_response(exc)
            problems = exc.problems[: limits.MAX_PROBLEMS]
            response.data["problems"] = ProblemSerializer(problems, many=True).data
            return response

    return ImportRoutes
