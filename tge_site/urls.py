"""Each app's `urls` has its portal pages in `urlpatterns`, and its routes in the router `api`."""

from importlib import import_module

from django.contrib import admin
from django.urls import include, path, re_path

from core.api import docs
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
_PAGES = [pattern for module in _MODULES for pattern in module.urlpatterns]
# Patterns are tried in turn, so the busiest go first.
_ROUTES.sort(key=lambda url: not str(url.pattern).startswith("^orders/"))
_PAGES.sort(key=lambda url: not str(url.pattern).startswith("screen/"))

urlpatterns = [
    path("api/v1/", include((_ROUTES, "api"))),
    *_PAGES,
    path("admin/", admin.site.urls),
    path("api/v1/schema/", docs.schema, name="schema"),
    path("api/v1/docs/", docs.page, name="api-docs"),
    re_path("^api/", no_such_route),
]
