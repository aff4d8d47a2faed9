"""The OpenAPI schema and the page that shows it."""

from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer
from drf_spectacular.views import SpectacularSwaggerSplitView


@cache
def schema_json() -> bytes:
    """It takes seconds to work out, and anyone may ask, so a process does it once."""
    with translation.override("en"):
        described = SchemaGenerator().get_schema(public=True)
        described["info"]["description"] = render_to_string("core/api_introduction.md")
        return OpenApiJsonRenderer().render(described, "application/json; indent=0")


@login_not_required
@require_safe
@gzip_page
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(schema_json(), content_type="application/json")


page = SpectacularSwaggerSplitView.as_view(template_name="core/api_docs.html")
