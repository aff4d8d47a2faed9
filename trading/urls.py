from django.urls import include, path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from trading.api import delivery
from trading.api.commands import CommandRoutes
from trading.api.controls import LimitRoutes, OrderBlockRoutes, RateBreachRoutes
from trading.api.instruments import MarketRoutes, QuoteRoutes
from trading.api.orders import OrderRoutes
from trading.api.trades import TradeRoutes
from trading.services.limits import LIMITS
from trading.views.controls import own_limits
from trading.views.delivery import ScheduleLinePages
from trading.views.orders import OrderPages
from trading.views.trades import TradePages

urlpatterns = [
    path("delivery/schedules/", include(ScheduleLinePages().urls())),
    path("limits/", own_limits, name="limit-list"),
    path("orders/", include(OrderPages().urls())),
    path("trades/", include(TradePages().urls())),
]

api = SimpleRouter()
api.register("orders", OrderRoutes, "order")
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
