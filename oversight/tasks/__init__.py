from oversight.tasks import chains

__all__ = ["chains"]
