import gc
import os
import sys

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tge_site.settings")

application = get_wsgi_application()

from tge_site.production import refuse_unsafe_start  # noqa: E402  It needs the models.

refuse_unsafe_start()

# Load every view now, and spare the collector a walk through them, which stops all requests.
reverse("home")
gc.freeze()
# An order yields at each query, and should not wait 5 ms each time for a page that is rendering.
sys.setswitchinterval(0.001)
