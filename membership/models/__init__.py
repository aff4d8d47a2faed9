from membership.models.applications import Application, Clearing, Declaration, Licence
from membership.models.companies import BeneficialOwner, DataChange
from membership.models.members import Account, Admission, Category, Membership
from membership.models.papers import Attachment, InformationRequest, Paper
from membership.models.people import (
    Employment,
    LicenceExemption,
    ListedBroker,
    ListedContact,
    Signatory,
)
from membership.models.sanctions import ListSource, SanctionsEntry, SanctionsHit, SanctionsImport

__all__ = [
    "Account",
    "Admission",
    "Application",
    "Attachment",
    "BeneficialOwner",
    "Category",
    "Clearing",
    "DataChange",
    "Declaration",
    "Employment",
    "InformationRequest",
    "Licence",
    "LicenceExemption",
    "ListSource",
    "ListedBroker",
    "ListedContact",
    "Membership",
    "Paper",
    "SanctionsEntry",
    "SanctionsHit",
    "SanctionsImport",
    "Signatory",
]
