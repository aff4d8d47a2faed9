from oversight.tasks import chains, reports

__all__ = ["chains", "reports"]
