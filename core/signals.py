"""What `core` tells the apps above it."""

from django.dispatch import Signal

# `notice`, `document` (or None). Sent by `notices.tell_role`, in its caller's transaction.
role_told = Signal()

# `document`, `user`. A logged-in user is being sent the file.
document_downloaded = Signal()
