from fees.admin import invoices, payments, runs

__all__ = ["invoices", "payments", "runs"]
