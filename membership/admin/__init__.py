from membership.admin import applications, companies, delivery, registers, sanctions, standing  # noqa: F401
