from core.tables.imports import ImportCommand
from instruments.services.results_import import RESULTS


class Command(ImportCommand):
    help = "Load published session results (CSV or XLSX) as series and their price history."
    importer = RESULTS
