from core.tables.imports import ImportCommand
from instruments.services.tge24 import HOURLY_PRICES


class Command(ImportCommand):
    help = "Load hourly fixing I prices (CSV or XLSX), giving TGe24 and final settlement prices."
    importer = HOURLY_PRICES
