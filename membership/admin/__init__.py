from membership.admin import applications, companies, sanctions  # noqa: F401
