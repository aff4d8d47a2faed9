import segno
from django import template
from django.utils.safestring import SafeString, mark_safe
from stdnum import iban

from fees import vat

register = template.Library()
register.filter("iban", iban.format)


@register.filter
def eu_vat_number(party: dict[str, str]) -> str:
    return "".join(vat.eu_number(party["country"], party["vat_number"]))


@register.simple_tag
def qr_code(url: str) -> SafeString:
    """Inline SVG, which holds nothing but the code's squares."""
    return mark_safe(segno.make_qr(url).svg_inline(omitsize=True))
