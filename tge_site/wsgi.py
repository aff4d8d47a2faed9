import os

from django.core.wsgi import get_wsgi_application

from tge_site import serving

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tge_site.settings")

application = serving.in_one_piece(get_wsgi_application())

from tge_site.production import refuse_unsafe_start  # noqa: E402  It needs the models.

refuse_unsafe_start()
serving.prepare()
