from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import Input, RecordRoutes, creation, step
from core.api.records import ResolutionSerializer
from core.roles import EVERYONE
from instruments import selectors
from instruments.api.base import drafting
from instruments.codes import Product
from instruments.models import ListingCalendar, PeakDayException, Standard
from instruments.services import listing, standards


class StandardSerializer(serializers.ModelSerializer[Standard]):
    series_ahead = serializers.DictField(child=serializers.IntegerField())
    listed_until = serializers.DateField(allow_null=True)

    class Meta:
        model = Standard
        fields = (
            "id", "product", "series_ahead", "days_before_delivery", "contract_size",
            "listed_until", "resolution",
        )  # fmt: skip


class StandardInput(Input):
    product = serializers.ChoiceField(Product.choices)
    series_ahead = serializers.DictField(child=serializers.IntegerField(), default=dict)
    days_before_delivery = serializers.IntegerField(required=False)
    contract_size = serializers.IntegerField(min_value=1, max_value=1_000_000, required=False)


class ListingCalendarInput(Input):
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    code = serializers.CharField(max_length=30, required=False)


class StandardRoutes(RecordRoutes):
    """Products admitted to trading. Adopt a draft at `resolutions/{id}/adopt/`."""

    roles = EVERYONE
    serializer_class = StandardSerializer
    filterset_fields = ["product"]
    calendar = step(
        drafting(listing.draft_calendar),
        ListingCalendarInput,
        name="calendar",
        replies=ResolutionSerializer,
    )

    def visible(self, user: Any) -> QuerySet[Standard]:
        return selectors.standards()

    @extend_schema(request=StandardInput, responses={201: ResolutionSerializer})
    def create(self, request: Request) -> Response:
        """Draft the resolution that admits a product, or replaces its standard."""
        draft = drafting(standards.draft_standard)(actor=self.user, **self.read(StandardInput))
        return Response(ResolutionSerializer(draft, context={"request": request}).data, 201)


class ListingCalendarSerializer(serializers.ModelSerializer[ListingCalendar]):
    instruments: Any = serializers.SlugRelatedField(slug_field="code", many=True, read_only=True)

    class Meta:
        model = ListingCalendar
        fields = ["id", "standard", "first_day", "last_day", "instruments", "resolution"]


class ListingCalendarRoutes(RecordRoutes):
    """Adopted listing calendars, with the series that each one lists."""

    roles = EVERYONE
    serializer_class = ListingCalendarSerializer
    filterset_fields = ["standard"]

    def visible(self, user: Any) -> QuerySet[ListingCalendar]:
        return ListingCalendar.objects.prefetch_related("instruments")


class PeakDaySerializer(serializers.ModelSerializer[PeakDayException]):
    class Meta:
        model = PeakDayException
        fields = ["id", "day", "is_peak_day", "reason"]


class PeakDayInput(Input):
    day = serializers.DateField()
    is_peak_day = serializers.BooleanField()
    reason = serializers.CharField(max_length=200)


class PeakDayRoutes(RecordRoutes):
    """Days on which the delivery calendar departs from the statutory one."""

    roles = EVERYONE
    serializer_class = PeakDaySerializer
    create = creation(standards.set_peak_day, PeakDayInput)

    def visible(self, user: Any) -> QuerySet[PeakDayException]:
        return PeakDayException.objects.all()
