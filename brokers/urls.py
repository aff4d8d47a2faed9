from django.urls import include, path
from rest_framework.routers import SimpleRouter

from brokers.api import register as register_api
from brokers.api import trainings as trainings_api
from brokers.services.spreadsheets import LIST
from brokers.views import register, trainings
from core.tables.uploads import import_routes

urlpatterns = [
    path("brokers/list.<slug:file_format>", register.export, name="engagement-export"),
    path("brokers/", include(register.EngagementPages().urls())),
    path("trainings/enrolments/", include(trainings.EnrolmentPages().urls())),
    path("trainings/", include(trainings.TrainingPages().urls())),
]

api = SimpleRouter()
api.register("register", register_api.QuestionRoutes, "register")
api.register("register/accesses", register_api.AccessRoutes, "access")
api.register("register/authorisations", register_api.AuthorisationRoutes, "authorisation")
api.register("register/entries", register_api.EntryRoutes, "register-entry")
api.register("trainings", trainings_api.TrainingRoutes, "training")
api.register("enrolments", trainings_api.EnrolmentRoutes, "enrolment")
api.register("exam-certificates", trainings_api.CertificateRoutes, "exam-certificate")
api.register("imports/register", import_routes(LIST), "import-register")
