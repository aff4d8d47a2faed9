from membership.tasks import applications  # noqa: F401
