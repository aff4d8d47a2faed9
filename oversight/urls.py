from django.urls import include, path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from oversight.api import auditing, mifid, surveillance
from oversight.api.reports import ReportRoutes
from oversight.services.short_codes import SPREADSHEET
from oversight.views import evidence, genuine, past_books, timelines
from oversight.views.decisions import DecisionPages
from oversight.views.mifid import PostTradePages

urlpatterns = [
    path("mifid/", include("oversight.views.mifid_urls")),
    path("post-trade/", include(PostTradePages().urls())),
    path("audit/decisions/", include(DecisionPages().urls())),
    path("audit/timelines/", timelines.find_subject, name="timeline-search"),
    path("audit/timelines/<slug:kind>/<int:pk>/", timelines.timeline, name="timeline"),
    path("audit/rules/", timelines.rule_versions, name="rule-version-list"),
    path("audit/rules/<int:number>/", timelines.rule_version, name="rule-version-detail"),
    path("audit/book/", past_books.past_book, name="past-book"),
    path("audit/evidence/", evidence.period_pack, name="period-pack"),
    path("audit/evidence/<slug:kind>/<int:pk>/", evidence.case_pack, name="case-pack"),
    path("genuine/", genuine.check_document, name="check-document"),
    path("chain-heads/", include(genuine.ChainHeadPages().urls())),
]

api = SimpleRouter()
api.register("audit/decisions", auditing.DecisionRoutes, "decision")
api.register("audit/timelines/(?P<kind>[a-z-]+)", auditing.TimelineRoutes, "timeline")
api.register("audit/rule-versions", auditing.RuleVersionRoutes, "rule-version")
api.register("audit/book", auditing.PastBookRoutes, "past-book")
api.register("audit/evidence", auditing.PeriodPackRoutes, "period-pack")
api.register("audit/evidence/(?P<kind>[a-z-]+)", auditing.CasePackRoutes, "case-pack")
api.register("public/chain-heads", auditing.ChainHeadRoutes, "public-chain-head")
api.register("public/document-checks", auditing.DocumentCheckRoutes, "public-document-check")
api.register("reports", ReportRoutes, "report")
api.register("order-reports", mifid.OrderReportRoutes, "order-report")
api.register("short-codes", mifid.ShortCodeRoutes, "short-code")
api.register("undefined-codes", mifid.UndefinedCodeRoutes, "undefined-code")
api.register("imports/short-codes", import_routes(SPREADSHEET), "import-short-codes")
api.register("personal-data-readings", mifid.ReadingRoutes, "personal-data-reading")
api.register("alerts", surveillance.AlertRoutes, "alert")
api.register("surveillance-cases", surveillance.SurveillanceCaseRoutes, "surveillance-case")
api.register("surveillance-thresholds", surveillance.ThresholdRoutes, "surveillance-threshold")
