from membership.models.applications import Application, Clearing, Declaration, Licence
from membership.models.companies import BeneficialOwner, DataChange
from membership.models.delivery import DeliveryCode
from membership.models.departures import Resignation, Revocation
from membership.models.members import Account, Admission, Category, Membership
from membership.models.papers import Attachment, InformationRequest, Paper
from membership.models.people import (
    Employment,
    LicenceExemption,
    ListedBroker,
    ListedContact,
    Signatory,
)
from membership.models.registers import Dispute, Inspection, Judge
from membership.models.sanctions import ListSource, SanctionsEntry, SanctionsHit, SanctionsImport
from membership.models.standing import Ground, Measure, RemedyCall, Suspension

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
    "DeliveryCode",
    "Dispute",
    "Employment",
    "Ground",
    "InformationRequest",
    "Inspection",
    "Judge",
    "Licence",
    "LicenceExemption",
    "ListSource",
    "ListedBroker",
    "ListedContact",
    "Measure",
    "Membership",
    "Paper",
    "RemedyCall",
    "Resignation",
    "Revocation",
    "SanctionsEntry",
    "SanctionsHit",
    "SanctionsImport",
    "Signatory",
    "Suspension",
]
