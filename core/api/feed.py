from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core import feed
from core.api.base import Input, Routes
from core.models import FeedEvent
from core.roles import EVERYONE


class FeedQuery(Input):
    after = serializers.IntegerField(min_value=0, max_value=2**62, default=0)
    limit = serializers.IntegerField(min_value=1, max_value=1000, default=100)
    scope = serializers.ChoiceField(["all", "own", "market"], default="all")


class FeedEventSerializer(serializers.ModelSerializer[FeedEvent]):
    class Meta:
        model = FeedEvent
        fields = ["position", "kind", "at", "data"]


@extend_schema_serializer(many=False)
class FeedPageSerializer(serializers.Serializer[Any]):
    results = FeedEventSerializer(many=True)
    next = serializers.URLField()


class FeedRoutes(Routes):
    roles = EVERYONE
    pagination_class = None
    filter_backends = ()

    @extend_schema(parameters=[FeedQuery], responses=FeedPageSerializer)
    def list(self, request: Request) -> Response:
        """Your company's events and market data, oldest first. Follow `next` to resume."""
        asked = self.asked(FeedQuery)
        events, reached = feed.read(company_id=self.user.company_id, **asked)
        onward = replace_query_param(request.build_absolute_uri(), "after", reached)
        return Response(FeedPageSerializer({"results": events, "next": onward}).data)
