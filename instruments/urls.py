from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from instruments.api import listing, prices
from instruments.api import series as series_api
from instruments.services.results_import import RESULTS
from instruments.services.tge24 import HOURLY_PRICES
from instruments.views import indices, series

HISTORY = r"history\.(?P<file_format>csv|xlsx)$"

urlpatterns = [
    re_path(
        rf"^instruments/(?P<pk>[0-9]{{1,18}})/{HISTORY}",
        series.price_history,
        name="instrument-history",
    ),
    path("instruments/suspensions/", include(series.SuspensionPages().urls())),
    path("instruments/", include(series.InstrumentPages().urls())),
    re_path(f"^indices/{HISTORY}", indices.index_history, name="index-history"),
    path("indices/", include(indices.IndexPages().urls())),
]

api = SimpleRouter()
api.register("daily-results", prices.DailyResultRoutes, "daily-result")
api.register("imports/hourly-prices", import_routes(HOURLY_PRICES), "import-hourly-prices")
api.register("imports/results", import_routes(RESULTS), "import-results")
api.register("instrument-suspensions", series_api.SuspensionRoutes, "instrument-suspension")
api.register("listing-calendars", listing.ListingCalendarRoutes, "listing-calendar")
api.register("peak-days", listing.PeakDayRoutes, "peak-day")
api.register("series", series_api.SeriesRoutes, "series")
api.register("standards", listing.StandardRoutes, "standard")
api.register("public/hourly-prices", prices.HourlyPriceRoutes, "public-hourly-price")
api.register("public/indices", prices.IndexRoutes, "public-index")
api.register(
    "public/instrument-suspensions",
    series_api.PublicSuspensionRoutes,
    "public-instrument-suspension",
)
api.register("public/series", series_api.PublicSeriesRoutes, "public-series")
