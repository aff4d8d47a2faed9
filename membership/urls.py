from django.urls import URLPattern, URLResolver, include, path
from rest_framework.routers import SimpleRouter

from membership.views.applications import ApplicationPages

urlpatterns: list[URLPattern | URLResolver] = [
    path("applications/", include(ApplicationPages().urls())),
]

api = SimpleRouter()
