from tge_site.settings import *  # noqa: F403

SECRET_KEY = "for tests only"
PERSONAL_DATA_KEY = "for tests only: as long as a real installation demands"
LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
WHITENOISE_AUTOREFRESH = True
STAFF_NEED_SECOND_FACTOR = False
KSEF_URL = KSEF_TOKEN = ""
SEAL_PDFS = False  # The tests of the seal turn it on.
