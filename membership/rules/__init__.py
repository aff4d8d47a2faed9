from membership.rules import applications  # noqa: F401
