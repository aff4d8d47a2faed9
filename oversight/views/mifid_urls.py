from django.urls import include, path

from oversight.services.order_reports import send_orders, send_transactions
from oversight.views import mifid

urlpatterns = [
    path("codes/", include(mifid.ShortCodePages().urls())),
    path("codes.<slug:file_format>", mifid.short_code_file, name="short-code-file"),
    path("undefined-codes/", mifid.undefined_codes, name="undefined-codes"),
    path("readings/", mifid.readings, name="reading-list"),
    path("reports/<int:pk>/orders/", mifid.report_orders, name="order-report-orders"),
    path(
        "reports/<int:pk>/orders.csv", mifid.report_file, {"send": send_orders}, "order-report-file"
    ),
    path(
        "reports/<int:pk>/transactions.csv",
        mifid.report_file,
        {"send": send_transactions},
        "transaction-report-file",
    ),
    path("reports/", include(mifid.OrderReportPages().urls())),
]
