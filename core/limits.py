"""What any request is refused for, before a page or a route does any work."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from core.errors import Refusal
from core.text import phrase

MEGABYTE = 2**20
# Room for a form with six scans of the largest size. Each file has its own, lower limit.
MAX_REQUEST_MB = 61


class TooLarge(Refusal):
    status = 413

    def __init__(self, megabytes: int) -> None:
        message = _("The request is larger than %(size)s MB.")
        super().__init__("too_large", phrase(message, size=megabytes))


def guard(view: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware."""

    def guarded(request: HttpRequest) -> HttpResponse:
        if not (refusal := _fault_in(request)):
            return view(request)
        if request.path.startswith("/api/"):
            body = {"code": refusal.code, "message": str(refusal)}
            return JsonResponse(body, status=refusal.status)
        return render(request, "400.html", {"reason": refusal}, status=refusal.status)

    return guarded


def _fault_in(request: HttpRequest) -> Refusal | None:
    length = request.META.get("CONTENT_LENGTH") or ""
    if length.isdecimal() and int(length) > MAX_REQUEST_MB * MEGABYTE:
        return TooLarge(MAX_REQUEST_MB)
    # PostgreSQL's text cannot hold this character, so no query may get one.
    if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
        return Refusal("null_character", _("The address contains a null character."))
    return None
