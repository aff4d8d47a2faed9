from membership.admin import applications, companies, registers, sanctions, standing  # noqa: F401
