"""The auditor's routes, and the checks that are open to everyone."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.api.base import ComputedRoutes, Public, RecordRoutes, Routes
from core.api.files import FILE, AnyAccept
from core.api.records import ResolutionSerializer
from core.models import Resolution, User
from oversight.api import auditing_bodies as bodies
from oversight.models import ChainHead
from oversight.selectors import decisions, files, past_books, timelines
from oversight.selectors.chains import heads
from oversight.selectors.genuine import is_genuine
from oversight.selectors.rule_versions import RuleVersion, RuleVersions
from oversight.services import evidence
from oversight.views.decisions import SearchedDecisionFilter
from oversight.views.evidence import send_pack


class Enquiries(Routes):
    """Routes whose question is in the query string."""

    roles = files.READERS
    filter_backends = ()
    pagination_class = None

    def subject(self, kinds: Any) -> Any:
        kind, pk = self.kwargs["kind"], int(self.kwargs["pk"])
        if kind not in kinds or (record := files.subject(self.user, kind, pk)) is None:
            raise Http404
        return record


def _naming(kinds: Any) -> list[Any]:
    kind = OpenApiParameter("kind", str, "path", enum=list(kinds))
    return [kind, OpenApiParameter("id", int, "path")]


class DecisionRoutes(RecordRoutes):
    """Adopted resolutions, by member, kind, date, paragraph and words."""

    roles = files.READERS
    serializer_class = ResolutionSerializer
    filterset_class = SearchedDecisionFilter

    def visible(self, user: User) -> QuerySet[Resolution]:
        return decisions.adopted(user)


class TimelineRoutes(Enquiries):
    serializer_class = bodies.TimelineSerializer

    @extend_schema(parameters=[*_naming(files.SUBJECTS), bodies.TimelineQuery])
    def retrieve(self, request: Request, **kwargs: Any) -> Response:
        """Who did what to a member, case, order or invoice, oldest first."""
        file, choice = files.file_of(self.subject(files.SUBJECTS)), self.asked(bodies.TimelineQuery)
        found, last = timelines.page(file, choice.pop("limit"), **choice)
        following = last and replace_query_param(request.build_absolute_uri(), "after", str(last))
        return Response(self.get_serializer({"next": following, "results": found}).data)


class RuleVersionRoutes(ComputedRoutes):
    """The versions of the rules that timelines name."""

    roles = files.READERS
    serializer_class = bodies.RuleVersionSerializer

    def rows(self) -> list[RuleVersion]:
        return RuleVersions().all

    @extend_schema(
        parameters=[OpenApiParameter("id", int, "path")], responses=bodies.RuleValuesSerializer
    )
    def retrieve(self, request: Request, pk: str) -> Response:
        if (version := RuleVersions().numbered(int(pk))) is None:
            raise Http404
        return Response(bodies.RuleValuesSerializer(version).data)


class PastBookRoutes(Enquiries):
    roles = past_books.READERS
    serializer_class = bodies.PastBookSerializer

    @extend_schema(parameters=[bodies.PastBookQuery], responses=bodies.PastBookSerializer)
    def list(self, request: Request) -> Response:
        """An instrument's order book as it stood at a moment."""
        book = past_books.book_at(self.user, **self.asked(bodies.PastBookQuery))
        return Response(self.get_serializer(book).data)


class PeriodPackRoutes(Enquiries):
    content_negotiation_class: Any = AnyAccept

    @extend_schema(parameters=[bodies.PeriodQuery], responses=FILE)
    def list(self, request: Request) -> HttpResponseBase:
        """The evidence pack for a period."""
        return send_pack(evidence.pack_period(actor=self.user, **self.asked(bodies.PeriodQuery)))


class CasePackRoutes(Enquiries):
    content_negotiation_class: Any = AnyAccept

    @extend_schema("audit_evidence_of_case", parameters=_naming(files.CASES), responses=FILE)
    def retrieve(self, request: Request, **kwargs: Any) -> HttpResponseBase:
        """The evidence pack for a case."""
        return send_pack(evidence.pack_case(self.subject(files.CASES), actor=self.user))


class ChainHeadRoutes(Public, RecordRoutes):
    """Each day's head of the hash chains, newest first."""

    serializer_class = bodies.ChainHeadSerializer

    def visible(self, user: Any) -> QuerySet[ChainHead]:
        return heads()


class DocumentCheckRoutes(Public):
    @extend_schema(request=bodies.DocumentCheckInput, responses={200: bodies.VerdictSerializer})
    def create(self, request: Request) -> Response:
        """Whether the exchange issued a PDF, given the file or its SHA-256. Nothing is kept."""
        return Response({"genuine": is_genuine(**self.read(bodies.DocumentCheckInput))})
