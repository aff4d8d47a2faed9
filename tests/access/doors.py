"""Every address that the product answers on, found from its URLs."""

import re

from django.contrib import admin
from django.contrib.admindocs.views import simplify_regex
from django.urls import URLResolver, get_resolver

from core.ui.admin import RecordAdmin
from core.ui.portal import PORTAL_PAGES
from tests.access.table import API, Door


def all_doors():
    patterns = list(_patterns(get_resolver(), ""))
    steps = dict(_steps_by_url_name())
    for path, pattern in patterns:
        if actions := getattr(pattern.callback, "actions", None):
            yield from (Door(path, method.upper()) for method in actions.keys() - {"head"})
        elif pattern.name in steps:
            yield from (Door(path.replace("{slug}", step.slug)) for step in steps[pattern.name])
        else:
            yield Door(path, "GET" if path.startswith(API) else "")


def _patterns(resolver, prefix):
    for pattern in resolver.url_patterns:
        route = prefix + str(pattern.pattern).removeprefix("^")
        if isinstance(pattern, URLResolver):
            yield from _patterns(pattern, route)
        else:
            path = re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", simplify_regex(route))
            yield path.replace("{pk}", "{id}").replace("\\", ""), pattern


def _steps_by_url_name():
    for pages in PORTAL_PAGES:
        yield f"{pages.name}-step", pages.steps
        yield f"{pages.name}-list-step", pages.list_steps
    for pages in admin.site._registry.values():
        if isinstance(pages, RecordAdmin):
            name = f"{pages.opts.app_label}_{pages.opts.model_name}"
            yield f"{name}_step", pages.steps
            yield f"{name}_list_step", pages.list_steps
