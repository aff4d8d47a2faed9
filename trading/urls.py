from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from trading.api import auctions as auctions_api
from trading.api import delivery, public, sessions, submissions
from trading.api import discretion as discretion_api
from trading.api.algorithms import AlgorithmRoutes, ConformanceTestRoutes, OrderRatioRoutes
from trading.api.commands import CommandRoutes
from trading.api.controls import LimitRoutes, OrderBlockRoutes, RateBreachRoutes
from trading.api.instruments import MarketRoutes, QuoteRoutes
from trading.api.makers import AgreementRoutes, MarketMakerRoutes, QuotingDayRoutes
from trading.api.orders import OrderRoutes
from trading.api.trades import TradeRoutes
from trading.services.limits import LIMITS
from trading.views import screen
from trading.views.algorithms import AlgorithmPages, ConformanceTestPages, RatioPages
from trading.views.auctions import AuctionPages
from trading.views.controls import own_limits
from trading.views.delivery import ScheduleLinePages
from trading.views.discretion import ReferencePages, SwitchPages
from trading.views.makers import AgreementPages, market_makers
from trading.views.orders import OrderPages
from trading.views.positions import positions
from trading.views.sessions import SessionPages, session_download, trading_hours
from trading.views.submissions import EventReportPages, TermRequestPages
from trading.views.trades import TradePages

urlpatterns = [
    path("delivery/schedules/", include(ScheduleLinePages().urls())),
    path("screen/", screen.screen, name="screen"),
    path("screen/cancel/<int:pk>/", screen.cancel_order, name="screen-cancel"),
    path("screen/live/<slug:market>/<int:pk>/", screen.live_parts, name="screen-live"),
    path("positions/", positions, name="position-list"),
    path("hours/", trading_hours, name="trading-hours"),
    re_path(
        r"^sessions/(?P<pk>[0-9]{1,18})/(?P<content>results|trades)\.(?P<file_format>csv|xlsx)$",
        session_download,
        name="session-download",
    ),
    path("sessions/", include(SessionPages().urls())),
    path("term-requests/", include(TermRequestPages().urls())),
    path("event-reports/", include(EventReportPages().urls())),
    path("algorithms/", include(AlgorithmPages().urls())),
    path("conformance-tests/", include(ConformanceTestPages().urls())),
    path("market-makers/", market_makers, name="market-maker-list"),
    path("market-making/", include(AgreementPages().urls())),
    path("order-ratios/", include(RatioPages().urls())),
    path("auctions/", include(AuctionPages().urls())),
    path("discretion/parameters/", include(ReferencePages().urls())),
    path("discretion/", include(SwitchPages().urls())),
    path("limits/", own_limits, name="limit-list"),
    path("orders/", include(OrderPages().urls())),
    path("trades/", include(TradePages().urls())),
]

api = SimpleRouter()
api.register("auctions", auctions_api.AuctionRoutes, "auction")
api.register("discretion-analyses", discretion_api.AnalysisRoutes, "discretion-analysis")
api.register("discretion-parameters", discretion_api.ReferenceRoutes, "discretion-reference")
api.register("discretion-switches", discretion_api.SwitchRoutes, "discretion-switch")
api.register("public/auctions", auctions_api.PublicAuctionRoutes, "public-auction")
api.register("public/discretion-caps", discretion_api.PublicCapRoutes, "public-cap")
api.register(
    "public/discretion-parameters", discretion_api.PublicReferenceRoutes, "public-reference"
)
api.register("public/discretion-switches", discretion_api.PublicSwitchRoutes, "public-switch")
api.register("orders", OrderRoutes, "order")
api.register("algorithms", AlgorithmRoutes, "algorithm")
api.register("conformance-tests", ConformanceTestRoutes, "conformance-test")
api.register("maker-agreements", AgreementRoutes, "maker-agreement")
api.register("order-ratios", OrderRatioRoutes, "order-ratio")
api.register("public/market-makers", MarketMakerRoutes, "public-market-maker")
api.register("quoting-days", QuotingDayRoutes, "quoting-day")
api.register("commands", CommandRoutes, "command")
api.register("delivery-forecasts", delivery.DeliveryForecastRoutes, "delivery-forecast")
api.register("delivery-schedules", delivery.DeliveryScheduleRoutes, "delivery-schedule")
api.register("schedule-lines", delivery.ScheduleLineRoutes, "schedule-line")
api.register("imports/limits", import_routes(LIMITS), "import-limits")
api.register("limits", LimitRoutes, "limit")
api.register("order-blocks", OrderBlockRoutes, "order-block")
api.register("rate-breaches", RateBreachRoutes, "rate-breach")
api.register("trades", TradeRoutes, "trade")
api.register("instruments", QuoteRoutes, "quote")
api.register("markets", MarketRoutes, "market")
api.register("confirmations", sessions.ConfirmationRoutes, "confirmation")
api.register("event-reports", submissions.EventReportRoutes, "event-report")
api.register("positions", sessions.PositionRoutes, "position")
api.register("schedule-changes", sessions.ScheduleChangeRoutes, "schedule-change")
api.register("sessions", sessions.SessionRoutes, "session")
api.register("term-requests", submissions.TermRequestRoutes, "term-request")
api.register("public/event-reports", public.PublicEventReportRoutes, "public-event-report")
api.register("public/quotes", public.PublicQuoteRoutes, "public-quote")
api.register("public/results", public.PublicResultRoutes, "public-result")
api.register("public/sessions", public.PublicSessionRoutes, "public-session")
api.register("public/trades", public.PublicTradeRoutes, "public-trade")
