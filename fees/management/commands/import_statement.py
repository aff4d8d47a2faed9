from core.tables.imports import ImportCommand
from fees.services.payments import STATEMENT


class Command(ImportCommand):
    help = "Book the incoming transfers of a bank statement: MT940, CSV or XLSX."
    importer = STATEMENT
