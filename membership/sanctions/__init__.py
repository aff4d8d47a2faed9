"""Reading sanctions lists, and comparing names with them. No database is needed here."""
