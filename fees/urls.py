from django.urls import include, path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from fees.api.charges import ChargeRoutes, TariffRoutes
from fees.api.invoices import BillingRunRoutes, DebitNoteRoutes, InvoiceRoutes
from fees.api.payments import PaymentRoutes
from fees.api.reports import AgeingRoutes, RevenueRoutes, SalesRegisterRoutes
from fees.services.payments import STATEMENT
from fees.views import portal, reports

urlpatterns = [
    path("charges/", include(portal.ChargePages().urls())),
    path(
        "invoices/<int:pk>/details.<slug:file_format>",
        portal.invoice_details,
        name="invoice-details",
    ),
    path("invoices/", include(portal.InvoicePages().urls())),
    path("payments/", include(portal.PaymentPages().urls())),
    path("tariff/", portal.tariff_page, name="tariff"),
    path("admin/fees/ageing/", reports.ageing, name="ageing"),
    path("admin/fees/revenue/", reports.revenue, name="revenue"),
    path("admin/fees/sales-register/", reports.sales_register, name="sales-register"),
]

api = SimpleRouter()
api.register("charges", ChargeRoutes, "charge")
api.register("billing-runs", BillingRunRoutes, "billing-run")
api.register("invoices", InvoiceRoutes, "invoice")
api.register("debit-notes", DebitNoteRoutes, "debit-note")
api.register("payments", PaymentRoutes, "payment")
api.register("imports/bank-statements", import_routes(STATEMENT), "import-bank-statements")
api.register("ageing", AgeingRoutes, "ageing")
api.register("revenue", RevenueRoutes, "revenue")
api.register("sales-register", SalesRegisterRoutes, "sales-register")
api.register("public/tariff", TariffRoutes, "public-tariff")
