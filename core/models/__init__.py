from core.models.appeals import Appeal
from core.models.audit import AuditEntry
from core.models.documents import Document
from core.models.notices import Email, FeedEvent, Notice
from core.models.people import ApiToken, Company, User
from core.models.resolutions import Resolution
from core.models.rulebook import Amendment, CalendarException
from core.models.uniqueness import Counter, IdempotencyKey

__all__ = [
    "Amendment",
    "ApiToken",
    "Appeal",
    "AuditEntry",
    "CalendarException",
    "Company",
    "Counter",
    "Document",
    "Email",
    "FeedEvent",
    "IdempotencyKey",
    "Notice",
    "Resolution",
    "User",
]
