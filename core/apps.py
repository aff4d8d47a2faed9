from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext_lazy as _


class CoreConfig(AppConfig):
    name = "core"
    verbose_name = _("Exchange")

    def ready(self) -> None:
        autodiscover_modules("rules", "receivers", "navigation")


class BackOfficeConfig(admin_apps.AdminConfig):
    default_site = "core.ui.site.BackOffice"
