from membership.models.applications import Application, Clearing, Declaration, Licence
from membership.models.members import Account, Admission, Category, Membership
from membership.models.people import (
    Employment,
    LicenceExemption,
    ListedBroker,
    ListedContact,
    Signatory,
)

__all__ = [
    "Account",
    "Admission",
    "Application",
    "Category",
    "Clearing",
    "Declaration",
    "Employment",
    "Licence",
    "LicenceExemption",
    "ListedBroker",
    "ListedContact",
    "Membership",
    "Signatory",
]
