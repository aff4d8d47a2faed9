from cancellations.models.case import Case, CoveredTrade
from cancellations.models.parties import Call, Filing, Party

__all__ = ["Call", "Case", "CoveredTrade", "Filing", "Party"]
