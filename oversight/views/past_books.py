from collections.abc import Iterator
from datetime import datetime

from django import forms
from django.http import HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.errors import Refusal
from core.forms import CHOOSE, MomentField
from core.models import User
from core.ui.cells import Column, Link
from core.ui.portal import UserRequest, for_roles
from core.ui.sections import Section, table
from instruments.models import Instrument
from oversight.selectors import files
from oversight.selectors.past_books import READERS, PastBook, book_at
from oversight.views.timelines import ENQUIRY

TITLE = _("Order book at a past moment")
_ORDERS: list[Column] = [
    (_("Price limit"), "price"),
    (_("Open volume"), "open_volume"),
    (_("Member"), "order__company"),
    (_("Order"), "order"),
    (_("Entered at"), "order__entered_at"),
]


class BookForm(forms.Form):
    instrument = forms.ModelChoiceField(
        Instrument.objects.order_by("code"),
        to_field_name="code",
        label=_("Instrument"),
        empty_label=CHOOSE,
    )
    at = MomentField(label=_("Moment"), initial=timezone.now, validators=[files.plausible_day])


def book_url(instrument: Instrument, at: datetime) -> str:
    return reverse("past-book", query={"instrument": instrument.code, "at": at.isoformat()})


@for_roles(READERS)
def past_book(request: UserRequest) -> HttpResponse:
    form = BookForm(request.GET or None)
    context: dict[str, object] = {"title": TITLE, "form": form}
    if form.is_valid():
        try:
            book = book_at(request.user, **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(refusal.field, str(refusal))
        else:
            steps = {_("Previous change"): book.previous_change, _("Next change"): book.next_change}
            context |= {
                # A link's moment has an offset and microseconds, which the field cannot show.
                "form": BookForm(initial=form.cleaned_data),
                "buttons": [
                    Link(label, book_url(book.instrument, at)) for label, at in steps.items() if at
                ],
                "sections": list(_sections(book, request.user)),
            }
    return TemplateResponse(request, ENQUIRY, context)


def _sections(book: PastBook, user: User) -> Iterator[Section]:
    suspended = pgettext_lazy("phase", "suspended")
    about: list[Column] = [
        (_("Instrument"), "instrument"),
        (_("Moment"), lambda book: f"{timezone.localtime(book.at):%Y-%m-%d %H:%M:%S.%f}"),
        (_("Phase"), lambda book: [book.phase, suspended] if book.is_suspended else book.phase),
        (_("Last trade"), "last_trade"),
        (_("Last price"), "last_trade__price"),
    ]
    yield table("", [book], about, user)
    yield table(_("Buy orders"), book.bids, _ORDERS, user, empty=_("There were none."))
    yield table(_("Sell orders"), book.offers, _ORDERS, user, empty=_("There were none."))
    if book.outside:
        columns = [*_ORDERS, (_("Side"), "order__side"), (_("State"), "state")]
        yield table(_("Live orders outside the book"), book.outside, columns, user)
