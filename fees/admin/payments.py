from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.roles import Role
from core.tables.uploads import import_step
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step
from fees.forms import BookingForm
from fees.models import Payment
from fees.selectors.access import LEDGER_READERS
from fees.services import payments
from fees.views.records import PaymentText

FINANCE = {Role.FINANCE}


@admin.register(Payment)
class PaymentAdmin(PaymentText, RecordAdmin):
    roles = LEDGER_READERS
    menu = (Group.FINANCE, "payments", 30)
    columns = ["received_on", "amount", "payer_name", "title", "company", "state"]
    list_filter = ["state"]
    search_fields = ["title", "payer_name", "payer_account", "bank_reference", "company__name"]
    list_steps = [import_step(payments.STATEMENT)]
    steps = [
        Step(
            "book",
            _("Book the payment"),
            payments.book_payment,
            FINANCE,
            BookingForm,
            transition="book",
        ),
        Step(
            "set-aside",
            _("Set aside"),
            payments.set_aside,
            FINANCE,
            ReasonForm,
            transition="set_aside",
            explanation=_("For money that pays no fee, such as interest or a mistaken transfer."),
        ),
        Step(
            "refund",
            _("Record a refund"),
            payments.record_refund,
            FINANCE,
            when=lambda payment, user: payment.state == Payment.State.BOOKED and payment.remainder,
            explanation=_("Do this once the unused rest has been sent back through the bank."),
        ),
        Step(
            "undo",
            _("Undo the booking"),
            payments.undo_booking,
            FINANCE,
            ReasonForm,
            transition="reopen",
            danger=True,
        ),
    ]
