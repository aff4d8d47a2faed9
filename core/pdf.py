"""HTML to PDF. The renderer reads our own static files and nothing else."""

import atexit
import mimetypes
import re
import threading
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation

# Never requested: the reserved name only gives relative URLs something to resolve against.
_STATIC = "https://static.invalid/"
# Pango's font map is not safe to share between threads.
_rendering = threading.Lock()
_PARAGRAPH = re.compile(r"<(p|li)\b.*?</\1>", re.DOTALL)
_TEXT = re.compile(r"(?<=>)[^<]+")
# A company's "sp. z o.o." is left as it is, so that a search for the name finds it.
_LOOSE_SPACE = re.compile(
    r"(?<=[\s(„][aiouwzAIOUWZ§]) (?!o\.o\.)|(?<=^[AIOUWZ§]) |(?<=\d) (?=(?:PLN|zł|MWh?|EUA|r)\b)"
    r"|(?:(?<=\b(?:art|ust|lit|poz)\.)|(?<=\bgodz\.)|(?<=\bpkt)) "
)
# W/34/2026, F_TGe24_M-01-27 or 2027-01-12, among other words. One longer than a column may break.
_CODE = re.compile(r"(?<=[\s(])(?=[\w/-]*\d)(?![\w/-]{25})\w+(?:[/-]\w+)+|\(pkt [\d.]+\)")


def render_pdf(template: str, facts: Mapping[str, Any], *, archival: bool = False) -> bytes:
    """An archival file is PDF/A-2b."""
    from weasyprint import HTML  # Loads Pango, which most processes never need.

    with translation.override("pl"):
        html = unbroken(tied(render_to_string(template, dict(facts))))
    with _rendering:
        fetcher, fonts, stylesheet = _resources()
        page = HTML(string=html, base_url=_STATIC, url_fetcher=fetcher)
        variant = "pdf/a-2b" if archival else None
        return page.write_pdf(stylesheets=[stylesheet], font_config=fonts, pdf_variant=variant)


def tied(html: str) -> str:
    """Polish prose ends no line with a one-letter word, and parts no number from its unit."""

    def tie(text: re.Match[str]) -> str:
        return _LOOSE_SPACE.sub("\N{NO-BREAK SPACE}", text[0])

    return _PARAGRAPH.sub(lambda paragraph: _TEXT.sub(tie, paragraph[0]), html)


def unbroken(html: str) -> str:
    """No number or code wraps at its slash or hyphen. The text itself stays as it is."""
    head, start, body = html.partition("<body>")
    marked = _TEXT.sub(lambda text: _CODE.sub(r'<span class="code">\g<0></span>', text[0]), body)
    return head + start + marked


@cache
def _resources() -> tuple[Any, Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class StaticFiles(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
            path = url.startswith(_STATIC) and finders.find(url.removeprefix(_STATIC))
            if not path:
                raise ValueError(f"Not a static file of the project: {url}")
            media_type = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, Path(path).read_bytes(), {"Content-Type": media_type})

    # The fonts are unpacked into a temporary folder, which goes when they are released.
    atexit.register(_resources.cache_clear)
    fetcher, fonts = StaticFiles(), FontConfiguration()
    stylesheet = CSS(url=f"{_STATIC}css/document.css", url_fetcher=fetcher, font_config=fonts)
    return fetcher, fonts, stylesheet
