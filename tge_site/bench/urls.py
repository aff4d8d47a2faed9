"""The order route's baseline: no login, no validation, one read and one insert."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.models import FeedEvent
from instruments.models import Instrument
from tge_site import urls

BARE = "api/bare/"


@extend_schema(exclude=True)
class BareView(APIView):
    authentication_classes = permission_classes = ()

    def post(self, request: Request) -> Response:
        body: Any = request.data
        instrument = Instrument.objects.get(code=body["instrument"])
        row = FeedEvent.objects.create(kind=instrument.code, data=body)
        return Response({"id": row.pk}, 201)


urlpatterns = [path(BARE, BareView.as_view()), *urls.urlpatterns]
