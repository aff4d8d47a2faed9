from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import seal
from core.models import User
from core.roles import Role
from core.ui import navigation
from core.ui.cells import Link
from core.ui.navigation import Group, MenuItem, Task
from oversight.selectors import files, past_books
from oversight.views import genuine, timelines
from oversight.views.past_books import book_url
from trading.models import Order, Trade

RENEW_SEAL_WITHIN = timedelta(days=30)

navigation.admin_menu += [
    MenuItem(Group.DECISIONS, timelines.TITLE, "timeline-search", files.READERS, "timeline", 6),
    MenuItem(Group.DECISIONS, genuine.CHECK_TITLE, "check-document", files.READERS, "verified", 90),
]
navigation.portal_menu += [
    MenuItem(Group.DECISIONS, genuine.CHECK_TITLE, "check-document", None, "verified", 90),
    MenuItem(Group.DECISIONS, genuine.ChainHeadPages.title, "chain-head-list", None, "link", 91),
]


def to_timeline(record: Any, user: User) -> Iterator[Link]:
    if user.role in files.READERS:
        yield Link(_("Timeline"), timelines.timeline_url(record))
        if files.KIND_OF[type(record)] in files.CASES:
            yield timelines.pack_link(record)


for _model in files.SUBJECTS.values():
    navigation.adds_to(_model)(to_timeline)


@navigation.adds_to(Order)
@navigation.adds_to(Trade)
def to_past_book(record: Order | Trade, user: User) -> Iterator[Link]:
    if user.role in past_books.READERS:
        at = record.entered_at if isinstance(record, Order) else record.concluded_at
        url = book_url(record.instrument, at - timedelta(microseconds=1))
        yield Link(_("The book just before"), url)


@navigation.tasks
def seal_to_renew(user: User) -> Iterator[Task]:
    if user.role != Role.ADMINISTRATOR:
        return
    try:
        expiry = seal.expires_at()
    except ImproperlyConfigured:
        return  # Such an installation does not start to serve.
    if expiry - timezone.now() < RENEW_SEAL_WITHIN:
        yield Task(_("Renew the certificate that seals PDFs"), reverse("check-document"), expiry)
