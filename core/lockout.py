"""What django-axes asks of us. Wrong passwords are counted per login, from wherever they come."""

import unicodedata
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _


def counted_name(username: str) -> str:
    """Every spelling that reaches a login shares one count."""
    return unicodedata.normalize("NFKC", username.strip()).upper().lower()


def username_of(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return counted_name((credentials or request.POST).get("username") or "")


def locked_out(request: HttpRequest, response: HttpResponse, credentials: Any) -> HttpResponse:
    context = {
        "title": _("Too many wrong passwords"),
        "minutes": settings.AXES_COOLOFF_TIME.seconds // 60,
    }
    return render(request, "registration/locked_out.html", context, status=429)
