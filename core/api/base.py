"""The parts from which every route is built."""

from collections.abc import Callable, Collection, Iterable, Mapping
from copy import deepcopy
from datetime import date
from functools import partial
from typing import Any, ClassVar, cast

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ErrorDetail
from rest_framework.fields import empty
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from core.actors import require
from core.api import idempotency
from core.api.filtering import check_filters
from core.errors import Refusal
from core.models import Document, User
from core.roles import EVERYONE, Role

# Near the ends of Python's calendar, adding a deadline to a date would overflow.
_YEARS = range(1900, 3000)
_COMPOUND_FIELDS = (
    serializers.BaseSerializer,
    serializers.DictField,
    serializers.ListField,
    serializers.ManyRelatedField,
    serializers.RelatedField,
)


def _twin_of(field: Any) -> Any:
    twin = object.__new__(type(field))
    vars(twin).update(vars(field))
    return twin


def _has_a_say(name: str, field: Any, body: Any) -> bool:
    """An optional field that a JSON body leaves out has none, and is worth no time."""
    return type(body) is not dict or name in body or field.required or field.default is not empty


class Input(serializers.Serializer[Any]):
    """A request's body. An unknown field is refused: a misspelt `price` must not be ignored."""

    _given: Any = None

    def get_fields(self) -> dict[str, Any]:
        if isinstance(self, serializers.ModelSerializer):
            fields = super().get_fields()
        else:
            # DRF builds each field anew for each request. A plain one need only be another object.
            fields = {
                name: deepcopy(field) if isinstance(field, _COMPOUND_FIELDS) else _twin_of(field)
                for name, field in self._declared_fields.items()
                if _has_a_say(name, field, getattr(self, "initial_data", None))
            }
        for field in fields.values():
            if isinstance(field, serializers.BooleanField):
                # DRF would read a flag that a multipart body leaves out as a "no".
                field.default_empty_html = empty
        return fields

    @property
    def _writable_fields(self) -> list[Any]:
        """For each item of a list, whose fields were built without seeing it."""
        fields = self.fields.fields.items()
        return [f for name, f in fields if not f.read_only and _has_a_say(name, f, self._given)]

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.fields.keys()):
            error = ErrorDetail(gettext("There is no such field."), "unknown_field")
            raise serializers.ValidationError({name: [error] for name in sorted(unknown)})
        self._given = data
        try:
            values = super().to_internal_value(data)
        except OverflowError as error:  # DRF lets it out for a local time on 1 January of year 1.
            raise serializers.ValidationError({"time": [gettext("Check the year.")]}) from error
        for source, value in values.items():
            if isinstance(value, date) and value.year not in _YEARS:
                name = next(name for name, field in self.fields.items() if field.source == source)
                raise serializers.ValidationError(
                    {name: [gettext("Check the year.")]}, "implausible_year"
                )
        return values


class ReasonInput(Input):
    reason = serializers.CharField(max_length=4000)


@extend_schema_field(OpenApiTypes.URI)
class DocumentUrlField(serializers.Field[Any, Any, Any, Any]):
    """Where to download a document. Its source is the document or its id."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"read_only": True, "allow_null": True, **kwargs})

    def to_representation(self, value: Document | int) -> str:
        request = self.context["request"]
        name = "api:document-file" if request.user.is_authenticated else "api:public-document-file"
        return request.build_absolute_uri(reverse(name, args=[getattr(value, "pk", value)]))


class Routes(viewsets.GenericViewSet[Any]):
    """`roles` may call these routes; services then decide who may do what."""

    roles: ClassVar[Collection[Role]] = ()
    # Fields of a reply that are not kept for an idempotent repeat.
    secret_fields: ClassVar[Collection[str]] = ()
    lookup_value_regex = "[0-9]{1,18}"
    _body: Any = None

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def visible(self, user: Any) -> QuerySet[Any]:
        """The records that the user may see, from a selector."""
        raise NotImplementedError

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return cast(Any, self.get_serializer_class()).Meta.model._default_manager.none()
        return self.visible(self.request.user)

    def read(self, body: type[serializers.BaseSerializer[Any]]) -> Any:
        self._body = body(data=self.request.data, context=self.get_serializer_context())
        self._body.is_valid(raise_exception=True)
        return self._body.validated_data

    def handle_exception(self, exc: Exception) -> Response:
        """A service names its own argument, which the body may call otherwise."""
        if isinstance(exc, Refusal) and self._body is not None:
            names = {field.source: name for name, field in self._body.fields.items()}
            exc.field = names.get(exc.field, exc.field)
        return super().handle_exception(exc)

    def asked(self, query: type[Input]) -> Any:
        """Like `read`, for the query string."""
        serializer = query(data=self.request.query_params, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def reply(self, record: Any, status: int = 200) -> Response:
        """The record as a GET would now show it."""
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status)

    def after_commit(self, response: Response) -> Response:
        """Runs once a POST has committed, and on its repeats: the place to wait for a result."""
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method == "POST" and (handler := getattr(self, "post", None)):
            self.post = partial(self._post_once, handler)

    def _post_once(
        self, handler: Callable[..., Response], request: Request, *args: Any, **kwargs: Any
    ) -> Response:
        act = partial(handler, request, *args, **kwargs)
        key = request.META.get("HTTP_IDEMPOTENCY_KEY")
        if key and request.user.is_authenticated:
            return self.after_commit(
                idempotency.once(request, key, act, secrets=self.secret_fields)
            )
        return self.after_commit(act())


class RecordRoutes(mixins.ListModelMixin, mixins.RetrieveModelMixin, Routes):
    """A list and a detail route, to which steps are added."""


class ComputedRoutes(Routes):
    """A short list that is worked out rather than stored, and so comes as one page."""

    filter_backends = ()
    query: ClassVar[type[Input]] = Input

    def rows(self) -> Iterable[Any]:
        raise NotImplementedError

    def list(self, request: Request) -> Response:
        check_filters(request, self.query().fields)
        results = self.get_serializer(self.rows(), many=True).data
        return Response({"next": None, "previous": None, "results": results})


class Public(Routes):
    """Mixed into whatever lives under `public/`. Everyone gets the same answer."""

    authentication_classes = ()
    permission_classes = (AllowAny,)


def step(
    service: Callable[..., Any],
    body: type[Input] = Input,
    *,
    name: str,
    replies: type[serializers.BaseSerializer[Any]] | None = None,
    roles: Collection[Role] = EVERYONE,
) -> Any:
    """The route `POST {id}/NAME/`, which calls `service(record, actor=user, **body)`.

    Assign it to the attribute `name`. It replies with the record or, with `replies`, with what
    the service made. Name the `roles` where the service needs the record to tell who may act.
    """

    def route(self: Routes, request: Request, **kwargs: Any) -> Response:
        require(self.user, *roles)
        record = self.get_object()
        result = service(record, actor=self.user, **self.read(body))
        if replies:
            return Response(replies(result, context=self.get_serializer_context()).data, 201)
        return self.reply(record)

    route.__name__, route.__doc__ = name, service.__doc__
    responses: Any = {201: replies} if replies else empty
    documented = extend_schema(request=None if body is Input else body, responses=responses)
    return documented(action(["post"], detail=True, url_path=name.replace("_", "-"))(route))


def creation(
    service: Callable[..., Any], body: type[Input], *, roles: Collection[Role] = EVERYONE
) -> Any:
    """The route `POST /`, which calls `service(actor=user, **body)`. Assign it to `create`."""

    def create(self: Routes, request: Request) -> Response:
        require(self.user, *roles)
        return self.reply(service(actor=self.user, **self.read(body)), 201)

    create.__doc__ = service.__doc__
    return extend_schema(request=body)(create)
