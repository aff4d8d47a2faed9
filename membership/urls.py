from django.urls import URLPattern, URLResolver, include, path
from rest_framework.routers import SimpleRouter

from core.tables.uploads import import_routes
from membership.api import applications as applications_api
from membership.api import companies as companies_api
from membership.api import delivery as delivery_api
from membership.api import sanctions as sanctions_api
from membership.api import standing as standing_api
from membership.services.sanctions_import import SANCTIONS
from membership.views import applications, companies, delivery, sign_up, standing

urlpatterns: list[URLPattern | URLResolver] = [
    path("sign-up/", sign_up.sign_up, name="sign-up"),
    path("applications/", include(applications.ApplicationPages().urls())),
    path("company/changes/", include(companies.DataChangePages().urls())),
    path("company/", include(companies.CompanyPages().urls())),
    path("delivery/codes/", include(delivery.DeliveryCodePages().urls())),
    path("members/", include(companies.PublicMemberPages().urls())),
    *standing.urlpatterns,
]

api = SimpleRouter()
api.register("applications", applications_api.ApplicationRoutes, "application")
api.register("companies", companies_api.CompanyRoutes, "company")
api.register("data-changes", companies_api.DataChangeRoutes, "data-change")
api.register("delivery-codes", delivery_api.DeliveryCodeRoutes, "delivery-code")
api.register("imports/sanctions", import_routes(SANCTIONS), "import-sanctions")
api.register("sanctions-entries", sanctions_api.SanctionsEntryRoutes, "sanctions-entry")
api.register("sanctions-hits", sanctions_api.SanctionsHitRoutes, "sanctions-hit")
api.register("public/members", companies_api.PublicMemberRoutes, "public-member")
api.register("public/sign-ups", applications_api.SignUpRoutes, "public-sign-up")
standing_api.register(api)
