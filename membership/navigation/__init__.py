from membership.navigation import applications  # noqa: F401
