from core.tables.imports import ImportCommand
from membership.services.sanctions_import import SANCTIONS


class Command(ImportCommand):
    help = "Load the EU's or MSWiA's sanctions list, and screen applicants and members against it."
    importer = SANCTIONS
