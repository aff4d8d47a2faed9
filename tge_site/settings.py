"""Settings. Whatever differs between installations comes from the environment."""

import os
import sys
from datetime import timedelta
from importlib.resources import files
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from tge_site import paths
from tge_site.launcher.folder import DataFolder

django_stubs_ext.monkeypatch()
# Secrets bypass it, since it takes a value that starts with `$` for another variable's name.
env = environ.Env()

BASE_DIR = paths.ASSETS
DATA_DIR = paths.data_folder()

DEBUG = env.bool("TGE_DEBUG", False)
DEMO = env.bool("TGE_DEMO", False)
# Django refuses to use an empty key, so commands that sign nothing run without one.
SECRET_KEY = os.getenv("TGE_SECRET_KEY", "")
# Apart from the secret key, which can be changed at will: without this one the data is lost.
PERSONAL_DATA_KEY = os.getenv("TGE_PERSONAL_DATA_KEY", "") or (
    SimpleLazyObject(DataFolder(DATA_DIR).personal_data_key) if DEMO else ""
)
SITE_URL = env.str("TGE_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "localhost", "127.0.0.1"]
# What Prometheus sends to `metrics/` in place of a login.
METRICS_TOKEN = os.getenv("TGE_METRICS_TOKEN", "")

# The company that runs the exchange. The defaults are fictional.
OPERATOR = {
    "name": env.str("TGE_OPERATOR_NAME", "Przykładowa Giełda Energii S.A."),
    "street": env.str("TGE_OPERATOR_STREET", "ul. Zmyślona 1"),
    "postal_code": env.str("TGE_OPERATOR_POSTAL_CODE", "00-001"),
    "city": env.str("TGE_OPERATOR_CITY", "Warszawa"),
    "nip": env.str("TGE_OPERATOR_NIP", "1111111111"),
    "iban": env.str("TGE_OPERATOR_IBAN", "PL14999999990000000000000001"),
    "email": env.str("TGE_OPERATOR_EMAIL", "biuro@gielda.example"),
}
UNSET_OPERATOR_DETAILS = [
    name for detail in OPERATOR if not env.str(name := f"TGE_OPERATOR_{detail.upper()}", "")
]

# The key and certificate that seal the exchange's PDFs, as PKCS#12. The demo makes its own.
SEAL_FILE = env.str("TGE_SEAL_FILE", "")
SEAL_PASSWORD = os.getenv("TGE_SEAL_PASSWORD", "")
SEAL_PDFS = True

# For reports: the venues' market identifier codes (ISO 10383), and the clearing house's LEI.
MIC_RIF = env.str("TGE_MIC_RIF", "XXXX")
MIC_OTF = env.str("TGE_MIC_OTF", "XXXX")
CLEARING_HOUSE_LEI = env.str("TGE_CLEARING_HOUSE_LEI", "")

# Invoices go to KSeF only once both the address and the token are set.
KSEF_URL = env.str("TGE_KSEF_URL", "")
KSEF_TOKEN = os.getenv("TGE_KSEF_TOKEN", "")
KSEF_QR_URL = env.str("TGE_KSEF_QR_URL", "")

INSTALLED_APPS = [
    "oversight",
    "fees",
    "cancellations",
    "trading",
    "brokers",
    "membership",
    "instruments",
    "core.apps.CoreConfig",
    "tge_site",
    "core.apps.BackOfficeConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_countries",
    "django_filters",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pgtrigger",
    "rest_framework",
]

MIDDLEWARE = [
    "tge_site.monitoring.logs.requests",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "core.limits.guard",
    "core.views.second_factor.gate",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "tge_site.urls"
WSGI_APPLICATION = "tge_site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "core.ui.navigation.frame",
            ],
        },
    }
]
FORM_RENDERER = "core.forms.Renderer"

DATABASES = {"default": env.db("DATABASE_URL", "postgres:///tge")}
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
# It touches only `core.prepared`, since the ORM's cursors cannot prepare.
DATABASES["default"].setdefault("OPTIONS", {})["prepare_threshold"] = 1
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "core.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}", "OPTIONS": options}
    for name, options in {
        "MinimumLengthValidator": {"min_length": 12},
        "CommonPasswordValidator": {},
        "NumericPasswordValidator": {},
    }.items()
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "core.sessions.Logins",
]
SESSION_ENGINE = "core.sessions"
SESSION_COOKIE_AGE = 12 * 3600
STAFF_NEED_SECOND_FACTOR = not DEMO
OTP_TOTP_ISSUER = OPERATOR["name"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_USERNAME_CALLABLE = "core.lockout.username_of"
AXES_LOCKOUT_CALLABLE = "core.lockout.locked_out"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
# The check asks for a count per address, which a guesser with many addresses would escape.
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

CSRF_TRUSTED_ORIGINS = [SITE_URL]
if SITE_URL.startswith("https:"):
    # TLS ends at the proxy, which must set this header itself.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^api/v1/public/(health|ready)/$"]
    SECURE_HSTS_SECONDS = 365 * 86400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

LANGUAGE_CODE = "pl"
LANGUAGES = [("pl", _("Polish")), ("en", _("English"))]
FILTERS_EMPTY_CHOICE_LABEL = _("all")
LOCALE_PATHS = [BASE_DIR / "locale"]
FORMAT_MODULE_PATH = "core.formats"
TIME_ZONE = "Europe/Warsaw"

STATIC_URL = "/static/"
# django-unfold lends its typeface and icons. Its pages would need `unsafe-eval` to run.
STATICFILES_DIRS = [BASE_DIR / "static", ("fonts", str(files("unfold") / "static/unfold/fonts"))]
WHITENOISE_USE_FINDERS = True
# Stored files have no URL of their own: they leave through a view that checks who asks.
MEDIA_ROOT = DATA_DIR / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
STORAGES = {
    "default": {"BACKEND": "core.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

# Without a mail server, messages are written to the data folder.
EMAIL_CONFIG = env.email("EMAIL_URL", "filemail:///")
vars().update(EMAIL_CONFIG)
EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = OPERATOR["email"]

REDIS_URL = env.str("REDIS_URL", "redis://127.0.0.1:6379/0")
# Celery has a spelling of its own for a Unix socket and its database number.
CELERY_BROKER_URL = REDIS_URL
if REDIS_URL.startswith("unix://"):
    CELERY_BROKER_URL = REDIS_URL.replace("unix", "redis+socket", 1).replace(
        "?db=", "?virtual_host="
    )
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True

# How long a request waits for the matching service, before it answers that the order is queued.
MATCHER_WAIT_SECONDS = env.float("TGE_MATCHER_WAIT_SECONDS", 5.0)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "core.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_FILTER_BACKENDS": ["core.api.filtering.StrictFilters"],
    "DEFAULT_PAGINATION_CLASS": "core.api.pagination.Pages",
    "DEFAULT_PARSER_CLASSES": [
        "core.api.parsers.JSONParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["core.api.permissions.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.Schema",
    "EXCEPTION_HANDLER": "core.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Energy exchange API",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "AUTHENTICATION_WHITELIST": ["core.api.authentication.TokenAuthentication"],
    # Without the default hook each choice stays in its field. Shared enums would be named by what
    # else is in the schema, so a new route could rename a type in members' generated clients.
    "POSTPROCESSING_HOOKS": ["core.api.schema.order_tags"],
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {
        "validatorUrl": None,
        "docExpansion": "none",
        "defaultModelsExpandDepth": -1,
        "tryItOutEnabled": True,
    },
}

LOG_FORMAT = env.str("TGE_LOG_FORMAT", "plain" if sys.stderr and sys.stderr.isatty() else "json")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"},
        "json": {"()": "tge_site.monitoring.logs.Formatter"},
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": LOG_FORMAT}},
    "root": {"handlers": ["stderr"], "level": env.str("TGE_LOG_LEVEL", "INFO").upper()},
    "loggers": {
        "axes": {"level": "WARNING"},
        "celery": {"level": "WARNING"},  # or each sweep would leave three lines
        "django.request": {"level": "ERROR"},  # `tge.requests` has the refusals
        "fontTools": {"level": "ERROR"},
        "weasyprint": {"level": "ERROR"},
    },
}
