from django.urls import include, path
from rest_framework.routers import SimpleRouter

from oversight.views.decisions import DecisionPages

urlpatterns = [path("audit/decisions/", include(DecisionPages().urls()))]

api = SimpleRouter()
