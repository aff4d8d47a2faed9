"""Finding documents' numbers in a transfer's title, however the payer typed them."""

import re
import unicodedata

from core.tables import fold

_SERIES = {
    "FV": r"fv|f[\s./-]?vat|fa|f-?ra|f-?ry|fakt[a-z]*(?:\W+vat)?|inv[a-z]*",
    "FK": r"fk|kor(?:ekt[a-z]*)?",
    "NO": r"no|not[aye](?:\W+obc[a-z]*)?",
    "W": r"w|wnios[a-z]*",
}
_PREFIX = "|".join(f"(?P<{series}>{words})" for series, words in _SERIES.items())
_SERIALS = r"\d{1,6}(?:\s?(?:[,;+&]|i|oraz|and)\s?(?:fv\W?)?\d{1,6}){0,30}"
_NUMBER = re.compile(
    rf"(?:(?<![a-z])(?:{_PREFIX})[\W_]{{0,3}}(?:(?:nr|no|numer)[\W_]{{0,3}})?|(?<![\w/.-]))"
    rf"(?P<serials>{_SERIALS})(?:\s?[/\\_.-]\s?|\s)(?P<year>20\d\d|\d\d)(?!\d|[/.-]\d)"
)
# With every separator gone, or a space where the bank broke the line.
_RUN_TOGETHER = re.compile(r"(fv|fk|no)(?:nr)?(\d{5,})")
_KSEF_NUMBER = re.compile(r"\d{10}-\d{8}-[0-9A-F]{12}-[0-9A-F]{2}")


def readings(title: str) -> tuple[list[str], list[str]]:
    """The numbers that the title names with their series, and the invoices it may mean by a
    bare `12/2027`, which could as well be a month.
    """
    text = unicodedata.normalize("NFKD", title.lower().replace("ł", "l"))
    named, bare = [], []
    for found in _NUMBER.finditer(text.encode("ascii", "ignore").decode()):
        series = next((name for name in _SERIES if found[name]), None)
        year = found["year"] if len(found["year"]) == 4 else f"20{found['year']}"
        for serial in re.findall(r"\d+", found["serials"]):
            if series:
                named.append(f"{series}/{int(serial)}/{year}")
            else:
                bare.append(f"FV/{int(serial)}/{year}")
    return named, bare


def run_together(title: str) -> list[str]:
    """Every number that `FV122027` could be."""
    return [
        f"{series.upper()}/{int(digits[:cut])}/{digits[cut : cut + 4]}"
        for series, digits in _RUN_TOGETHER.findall(fold(title))
        for cut in range(1, min(len(digits) - 3, 7))
        if digits[cut:].startswith("20")
    ]


def ksef_numbers(title: str) -> list[str]:
    return _KSEF_NUMBER.findall("".join(title.upper().split()))
