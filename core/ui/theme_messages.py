"""The admin theme has no Polish. Naming its messages here puts them in our catalogue."""

from django.utils.translation import gettext_noop

MESSAGES = (
    gettext_noop("Apply Filters"),
    gettext_noop("Filters"),
    gettext_noop("Next"),
    gettext_noop("No results found"),
    gettext_noop("Previous"),
    gettext_noop("Reset filters"),
    gettext_noop("This page yielded into no results. Create a new item or reset your filters."),
    gettext_noop("Type to search"),
)
