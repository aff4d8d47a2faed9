from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils.crypto import constant_time_compare
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from core.api.base import Public, Routes
from core.api.files import AnyAccept
from core.roles import Role
from tge_site.monitoring import metrics, readiness

UNCACHED = {"Cache-Control": "no-store"}
PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8"


class Probe(Routes):
    content_negotiation_class = AnyAccept
    filter_backends = ()
    pagination_class = None


class HealthSerializer(serializers.Serializer[Any]):
    alive = serializers.BooleanField()


class ReadinessSerializer(serializers.Serializer[Any]):
    ready = serializers.BooleanField()
    database = serializers.BooleanField()
    migrations = serializers.BooleanField()
    files = serializers.BooleanField()


class PublicProbeRoutes(Public, Probe):
    @extend_schema(responses=HealthSerializer)
    @action(detail=False)
    def health(self, request: Request) -> Response:
        """The web server answers. It asks nothing of the database."""
        return Response({"alive": True}, headers=UNCACHED)

    @extend_schema(responses={200: ReadinessSerializer, 503: ReadinessSerializer})
    @action(detail=False)
    def ready(self, request: Request) -> Response:
        """Whether this web server should get requests."""
        found = readiness.checks()
        is_ready = all(found.values())
        code = status.HTTP_200_OK if is_ready else status.HTTP_503_SERVICE_UNAVAILABLE
        return Response({"ready": is_ready, **found}, code, headers=UNCACHED)


class MetricRoutes(Probe):
    roles = (Role.ADMINISTRATOR,)

    def check_permissions(self, request: Request) -> None:
        # A scraper has a secret of its own, since an administrator's token can invite staff.
        given, secret = request.headers.get("Authorization", ""), settings.METRICS_TOKEN
        if not (secret and constant_time_compare(given, f"Bearer {secret}")):
            super().check_permissions(request)

    @extend_schema(responses={(200, "text/plain"): OpenApiTypes.STR})
    def list(self, request: Request) -> HttpResponse:
        """Matcher lag and overdue work, in Prometheus's text format."""
        return HttpResponse(metrics.exposition(), PROMETHEUS_TEXT, headers=UNCACHED)


api = SimpleRouter()
api.register("metrics", MetricRoutes, "metric")
api.register("public", PublicProbeRoutes, "public")
