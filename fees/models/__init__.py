from fees.models.charges import Charge, TradeCursor
from fees.models.invoices import Invoice, InvoiceLine, KsefSubmission
from fees.models.payments import Allocation, Payment, Reminder
from fees.models.runs import BillingItem, BillingRun

__all__ = [
    "Allocation",
    "BillingItem",
    "BillingRun",
    "Charge",
    "Invoice",
    "InvoiceLine",
    "KsefSubmission",
    "Payment",
    "Reminder",
    "TradeCursor",
]
