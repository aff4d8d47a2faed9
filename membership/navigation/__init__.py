from membership.navigation import applications, delivery, standing  # noqa: F401
