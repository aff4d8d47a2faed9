from membership.tasks import applications, standing  # noqa: F401
