from membership.rules import applications, standing  # noqa: F401
