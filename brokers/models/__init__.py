from brokers.models.people import Engagement, Person
from brokers.models.register import Access, Authorisation, Contact, Duty, Level
from brokers.models.training import Certificate, Enrolment, Training

__all__ = [
    "Access",
    "Authorisation",
    "Certificate",
    "Contact",
    "Duty",
    "Engagement",
    "Enrolment",
    "Level",
    "Person",
    "Training",
]
