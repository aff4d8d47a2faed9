from django.urls import include, path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from oversight.api import mifid
from oversight.api.reports import ReportRoutes
from oversight.services.short_codes import SPREADSHEET
from oversight.views.decisions import DecisionPages
from oversight.views.mifid import PostTradePages

urlpatterns = [
    path("mifid/", include("oversight.views.mifid_urls")),
    path("post-trade/", include(PostTradePages().urls())),
    path("audit/decisions/", include(DecisionPages().urls())),
]

api = SimpleRouter()
api.register("reports", ReportRoutes, "report")
api.register("order-reports", mifid.OrderReportRoutes, "order-report")
api.register("short-codes", mifid.ShortCodeRoutes, "short-code")
api.register("undefined-codes", mifid.UndefinedCodeRoutes, "undefined-code")
api.register("imports/short-codes", import_routes(SPREADSHEET), "import-short-codes")
api.register("personal-data-readings", mifid.ReadingRoutes, "personal-data-reading")
