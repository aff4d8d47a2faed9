from brokers.models.people import Engagement, Person
from brokers.models.register import Access, Authorisation, Contact, Level
from brokers.models.training import Certificate, Enrolment, Training

__all__ = [
    "Access",
    "Authorisation",
    "Certificate",
    "Contact",
    "Engagement",
    "Enrolment",
    "Level",
    "Person",
    "Training",
]
