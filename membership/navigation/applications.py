from membership.services import decisions  # noqa: F401
