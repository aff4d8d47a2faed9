import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tge_site.settings")
django.setup(set_prefix=False)

from tge_site.production import refuse_unsafe_start  # noqa: E402  It needs the models.
from tge_site.serving import Application  # noqa: E402

refuse_unsafe_start()
application = Application()
