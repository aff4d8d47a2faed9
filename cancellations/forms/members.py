"""Załącznik 3 and 4. The chair gets the same forms, with the fields of a fax or an e-mail."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from brokers.selectors import supervising_brokers
from cancellations.grounds import Mistake
from cancellations.models import Case
from cancellations.selectors import scope
from cancellations.selectors.anonymity import masked
from cancellations.selectors.stakes import requested, stakes_of
from cancellations.services.course import effect_of_silence
from cancellations.services.filings import PAPER_CHANNELS, PAPER_FIELDS, Paper
from core.calendar import has_passed
from core.forms import MomentField, ReasonField, ScanField, StepForm
from core.models import Company, User
from core.text import phrase, show
from core.venues import Market
from trading.choices import Side
from trading.models import Order, Trade


class SignerField(forms.ModelChoiceField[User]):
    def label_from_instance(self, user: User) -> str:
        return f"{user.company}: {user}"


class FilingForm(StepForm):
    """Hands the service a `paper` when staff record the form for a member."""

    def signers_from(self, companies: list[Company], venue: str) -> None:
        if not self.user.is_staff:
            return
        signers = User.objects.none()
        for company in companies:
            signers |= supervising_brokers(company, venue)
        self.fields |= {
            "signed_by": SignerField(
                signers.select_related("company"),
                label=_("Signed by"),
                empty_label=None if len(companies) == 1 else "",
            ),
            "channel": forms.ChoiceField(label=_("Came by"), choices=PAPER_CHANNELS),
            "received_at": MomentField(
                label=_("Received at"), help_text=_("This time counts, not that of recording.")
            ),
            "scan": ScanField(label=_("Scan of the signed form")),
        }

    @property
    def paper_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in PAPER_FIELDS if name in self.fields]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if all(name in data for name in PAPER_FIELDS):
            data["paper"] = Paper(**{name: data.pop(name) for name in PAPER_FIELDS})
        return data


class RequestForm(FilingForm):
    """Its record is the order or, for a correction, the case."""

    errors_made = forms.MultipleChoiceField(
        label=_("What was entered wrongly?"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one.")},
    )
    trades = forms.TypedMultipleChoiceField(
        label=_("Trades to cancel"),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one.")},
    )
    explanation = ReasonField(
        label=_("Explanation"),
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("For the exchange and the regulator. No other member sees it."),
    )
    knows_it_is_late = forms.BooleanField(
        label=_("File it all the same. I know that it will cancel nothing."), required=False
    )

    def prepare(self) -> None:
        self.case: Case | None = self.record if isinstance(self.record, Case) else None
        self.order: Order = self.record.order if self.case else self.record
        self.signers_from([self.order.company], Market(self.order.market).venue)
        self.stakes = stakes_of(self.order, correcting=self.case)
        if self.stakes is None:
            return
        entered = {
            Mistake.VOLUME: self.stakes.entry.open_volume,
            Mistake.PRICE: self.stakes.entry.price or _("no limit"),
            Mistake.SIDE: Side(self.order.side),
            Mistake.INSTRUMENT: self.order.instrument,
        }
        self.offer(
            "errors_made",
            ((each.value, f"{each.label}: {show(value)}") for each, value in entered.items()),
        )
        self.offer("trades", ((trade.pk, self._label(trade)) for trade in self.stakes.deadlines))
        named = scope.named_in(self.case) if self.case else self.stakes.suggested
        self.initial["trades"] = [trade.pk for trade in named]
        if self.case:
            self.initial["errors_made"] = self.case.errors
            self.initial["explanation"] = self.case.explanation
            self.faults = masked(self.case, self.case.faults)

    @property
    def asks_about_lateness(self) -> bool:
        is_late = self.stakes is not None and self.stakes.is_late
        return self._may_be_late() and (is_late or self.has_error("knows_it_is_late"))

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        deadlines = self.stakes.deadlines if self.stakes else {}
        chosen = [trade for trade in deadlines if trade.pk in data.get("trades", ())]
        is_late = chosen and all(has_passed(deadlines[trade]) for trade in chosen)
        knows = data.pop("knows_it_is_late", False)
        # The fee is not refunded, so nobody pays it for a late request unawares.
        if is_late and not knows and self._may_be_late() and not requested(chosen, self.order):
            self.add_error("knows_it_is_late", _("The time has run out. Nothing was filed."))
        data |= {"errors": data.pop("errors_made", []), "trades": chosen}
        return data

    def _may_be_late(self) -> bool:
        return self.case is None and not self.user.is_staff

    def _label(self, trade: Trade) -> str:
        assert self.stakes
        template = _("%(number)s: %(volume)s at %(price)s, made %(time)s")
        values = {"volume": trade.volume, "price": trade.price}
        label = str(phrase(template, number=trade, time=show(trade.concluded_at)[11:], **values))
        is_late = has_passed(self.stakes.deadlines[trade])
        return _("%(trade)s (too late)") % {"trade": label} if is_late else label


class WithdrawalForm(FilingForm):
    def prepare(self) -> None:
        self.signers_from([self.record.company], self.record.venue)


class AnswerForm(FilingForm):
    consent = forms.TypedChoiceField(
        label=_("Answer"),
        choices=[("yes", _("I consent")), ("no", _("I refuse"))],
        coerce=lambda value: value == "yes",
        widget=forms.RadioSelect,
    )
    reason = ReasonField(
        label=_("Reason, needed only for a refusal"),
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("For the exchange and the regulator. No other member sees it."),
    )

    def prepare(self) -> None:
        case = self.record
        silent = case.parties.filter(consent=None).select_related("company")
        self.signers_from([party.company for party in silent], case.venue)
        self.party = silent.filter(company=self.user.company_id).first()
        own = scope.own_trades(case, self.user.company) if self.user.company else []
        self.own_trades = [(trade, trade.sides_of(self.user.company_id)) for trade in own]
        self.effect_of_silence = effect_of_silence(case)
