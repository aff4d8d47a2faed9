from membership.navigation import applications, standing  # noqa: F401
