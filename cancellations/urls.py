from django.urls import URLPattern, URLResolver
from rest_framework.routers import SimpleRouter

urlpatterns: list[URLPattern | URLResolver] = []

api = SimpleRouter()
