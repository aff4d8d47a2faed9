from oversight.navigation import decisions

__all__ = ["decisions"]
