from core.tables.imports import ImportCommand
from trading.services.limits import LIMITS


class Command(ImportCommand):
    help = "Load the clearing house's limits from a CSV or XLSX file."
    importer = LIMITS
