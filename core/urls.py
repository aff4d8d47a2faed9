from django.contrib.auth import views as auth_views
from django.urls import include, path
from rest_framework.routers import SimpleRouter

from core.api import account as account_api
from core.api import feed, records, rulebook
from core.api.appeals import AppealRoutes
from core.views import (
    account,
    appeals,
    documents,
    home,
    notices,
    resolutions,
    rules,
    search,
    second_factor,
)

urlpatterns = [
    path("", home.home, name="home"),
    path("all-pages/", home.all_pages, name="all-pages"),
    path("alerts/", home.alerts, name="alerts"),
    path("language/", account.set_language, name="set_language"),
    path("login/", auth_views.LoginView.as_view(form_class=account.LoginForm), name="login"),
    path("login/code/", second_factor.second_step, name="second-factor"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("password/", account.ChangePassword.as_view(), name="password-change"),
    path("password/forgotten/", account.ForgottenPassword.as_view(), name="password-forgotten"),
    path("password/<uidb64>/<token>/", account.SetPassword.as_view(), name="password-set"),
    path("tokens/", include(account.TokenPages().urls())),
    path("appeals/", include(appeals.AppealPages().urls())),
    path("documents/<int:pk>/file/", documents.document_file, name="document-file"),
    path("documents/", include(documents.DocumentPages().urls())),
    path("notices/", include(notices.NoticePages().urls())),
    path("resolutions/", include(resolutions.ResolutionPages().urls())),
    path("rules/", rules.rules_in_force, name="rules"),
    path("search/", search.search, name="search"),
]

api = SimpleRouter()
api.register("amendments", rulebook.AmendmentRoutes, "amendment")
api.register("appeals", AppealRoutes, "appeal")
api.register("audit-entries", records.AuditEntryRoutes, "audit-entry")
api.register("calendar-exceptions", rulebook.CalendarExceptionRoutes, "calendar-exception")
api.register("documents", records.DocumentRoutes, "document")
api.register("feed", feed.FeedRoutes, "feed")
api.register("logins", account_api.LoginRoutes, "login")
api.register("notices", records.NoticeRoutes, "notice")
api.register("resolutions", records.ResolutionRoutes, "resolution")
api.register("tokens", account_api.TokenRoutes, "token")
api.register("public/documents", records.PublicDocumentRoutes, "public-document")
api.register("public/notices", records.PublicNoticeRoutes, "public-notice")
api.register("public/resolutions", records.PublicResolutionRoutes, "public-resolution")
api.register("public/rules", rulebook.RuleRoutes, "public-rule")
