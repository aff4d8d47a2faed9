from oversight.tasks import chains, reports, surveillance

__all__ = ["chains", "reports", "surveillance"]
