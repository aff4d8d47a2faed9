"""Each app's `urls` has its portal pages in `urlpatterns`, and its routes in the router `api`."""

from importlib import import_module

from django.contrib import admin
from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from core.api.errors import no_such_route
from tge_site.monitoring import api as monitoring

_APPS = [
    "core",
    "instruments",
    "membership",
    "brokers",
    "trading",
    "cancellations",
    "fees",
    "oversight",
]
_MODULES = [import_module(f"{app}.urls") for app in _APPS]
_ROUTES = [url for module in (*_MODULES, monitoring) for url in module.api.urls]
_API_DOCS = SpectacularSwaggerSplitView.as_view(template_name="core/api_docs.html")

urlpatterns = [
    *(pattern for module in _MODULES for pattern in module.urlpatterns),
    path("admin/", admin.site.urls),
    path("api/v1/", include((_ROUTES, "api"))),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/v1/docs/", _API_DOCS, name="api-docs"),
    re_path("^api/", no_such_route),
]
