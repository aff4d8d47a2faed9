from django.urls import include, path
from rest_framework.routers import SimpleRouter

from cancellations.api.routes import CaseRoutes
from cancellations.views import CasePages, request_form

urlpatterns = [
    path("cancellations/order/<int:order_id>/", request_form, name="cancellation-request"),
    path("cancellations/", include(CasePages().urls())),
]

api = SimpleRouter()
api.register("cancellations", CaseRoutes, "cancellation")
