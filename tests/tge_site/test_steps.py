"""A step passes its form's values to its service by name, so the two must agree."""

import inspect

from django.contrib import admin
from django.urls import get_resolver

from core.forms import StepForm
from core.ui.portal import PORTAL_PAGES
from core.ui.records import RecordPages


def every_step():
    assert get_resolver().url_patterns
    for pages in [*PORTAL_PAGES, *admin.site._registry.values()]:
        if isinstance(pages, RecordPages):
            yield from ((pages, step, ["record"]) for step in pages.steps)
            yield from ((pages, step, []) for step in pages.list_steps)


def is_plain(form):
    """The others may add, drop or rename values, which no signature shows."""
    return all(getattr(form, name) is getattr(StepForm, name) for name in ("prepare", "clean"))


def test_every_plain_form_has_the_fields_that_its_service_takes():
    plain = [each for each in every_step() if is_plain(each[1].form)]
    misfits = []
    for pages, step, subject in plain:
        try:
            inspect.signature(step.service).bind(*subject, actor=None, **step.form.base_fields)
        except TypeError as error:
            misfits.append(f"{type(pages).__name__} {step.slug}: {error}")

    assert len(plain) > 150
    assert misfits == []
