"""Instrument standards, and the delivery calendar's exceptions."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Refusal
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.services import resolutions
from core.text import phrase
from core.venues import Venue
from instruments.codes import SAMPLE_CERTIFICATE_SIZE, Product
from instruments.delivery import PeriodKind
from instruments.models import PeakDayException, Standard
from instruments.services.listing import DRAFTERS

MOST_SERIES_AHEAD = 24
MOST_DAYS_BEFORE_DELIVERY = 20
BASES = {
    Venue.RIF_FUTURES: "RIF 2015 §4",
    Venue.RIF_ALLOWANCES: "RIF 2021 §4",
    Venue.OTF: "OTF §7, §8",
}
_PERFORMANCE = {
    Product.TGE24: "Kontrakt na 1 MW w każdej godzinie jest rozliczany pieniężnie według TGe24.",
    Product.BASE: "Kontrakt oznacza dostawę 1 MW energii elektrycznej w każdej godzinie okresu.",
    Product.PEAK: "Kontrakt oznacza dostawę 1 MW w dni robocze od godziny 7:00 do 22:00.",
    Product.OFFPEAK: "Kontrakt oznacza dostawę 1 MW we wszystkich godzinach poza szczytem.",
    Product.GAS: "Kontrakt oznacza dostawę 1 MW gazu w dobach gazowych, liczonych od 6:00.",
    Product.CERTIFICATES: "Kontrakt oznacza przeniesienie praw majątkowych na {size} MWh.",
    Product.ALLOWANCES: "Kontrakt oznacza przeniesienie jednego uprawnienia do emisji (EUA).",
}


def _apply(resolution: Resolution, actor: Actor) -> None:
    terms = dict(resolution.terms)
    standard, _created = Standard.objects.update_or_create(
        product=terms.pop("product"), defaults=terms | {"resolution": resolution}
    )
    summary = _("Adopted the standard")
    audit.record("standard.adopt", summary, actor=actor, about=standard, **terms)


STANDARD = ResolutionKind("instrument_standard", _("Instrument standard"), DRAFTERS, _apply)


@transaction.atomic
def draft_standard(
    *,
    product: str,
    series_ahead: Mapping[str, int],
    days_before_delivery: int = 1,
    contract_size: int | None = None,
    actor: Actor,
) -> Resolution:
    """Admit a product, or replace its standard. Series already listed keep their terms."""
    require(actor, *DRAFTERS)
    product = Product(product)
    ahead = {str(kind): count for kind, count in series_ahead.items() if count}
    _check_series(product, ahead)
    if not 1 <= days_before_delivery <= MOST_DAYS_BEFORE_DELIVERY:
        message = phrase(_("Give a number from 1 to %(limit)s."), limit=MOST_DAYS_BEFORE_DELIVERY)
        raise Refusal("invalid_value", message, field="days_before_delivery")
    if product == Product.CERTIFICATES:
        contract_size = contract_size or SAMPLE_CERTIFICATE_SIZE
    elif contract_size:
        message = _("Only certificates have a set size. The others' follows from their delivery.")
        raise Refusal("size_not_set", message, field="contract_size")

    with translation.override("pl"):
        provisions = [
            f"Dopuszcza się do obrotu instrumenty {product.value} („{product.label}”).",
            _PERFORMANCE[product].format(size=contract_size),
            "Krok notowania wynosi 0,01 PLN.",
        ]
        counts = ", ".join(f"{PeriodKind(kind).label} – {count}" for kind, count in ahead.items())
    if ahead:
        provisions += [
            f"Liczba najbliższych serii notowanych jednocześnie, według okresu: {counts}.",
            f"Ostatnia sesja przypada w {days_before_delivery}. dniu roboczym przed początkiem "
            "okresu wykonania.",
        ]
    return resolutions.draft(
        STANDARD,
        actor=actor,
        title=f"standardu instrumentów {product.value}",
        legal_basis=BASES[product.market.venue],
        provisions=provisions,
        venue=product.market.venue,
        is_public=True,
        terms={
            "product": product.value,
            "series_ahead": ahead,
            "days_before_delivery": days_before_delivery,
            "contract_size": contract_size,
        },
    )


def _check_series(product: Product, ahead: Mapping[str, int]) -> None:
    kinds = [kind for kind in product.period_kinds if kind != PeriodKind.SPOT]
    if set(ahead) - set(kinds):
        message = _("%(product)s has only these delivery periods: %(kinds)s.")
        raise Refusal("period_kind", phrase(message, product=product.value, kinds=kinds))
    if kinds and not (ahead and all(0 < count <= MOST_SERIES_AHEAD for count in ahead.values())):
        message = _("Say how many series trade at once, up to %(limit)s for each delivery period.")
        raise Refusal("series_ahead", phrase(message, limit=MOST_SERIES_AHEAD))


@transaction.atomic
def set_peak_day(*, day: date, is_peak_day: bool, reason: str, actor: Actor) -> PeakDayException:
    """Affects the size of series drafted from now on, and never of one already listed."""
    require(actor, *DRAFTERS)
    exception, _created = PeakDayException.objects.update_or_create(
        day=day, defaults={"is_peak_day": is_peak_day, "reason": reason}
    )
    template = _("%(day)s is a peak day") if is_peak_day else _("%(day)s is not a peak day")
    summary = phrase(template, day=day)
    audit.record("peak_day.set", summary, actor=actor, about=exception, reason=reason)
    return exception
