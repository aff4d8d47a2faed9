from typing import TYPE_CHECKING

from rest_framework.permissions import BasePermission

if TYPE_CHECKING:
    from rest_framework.request import Request
    from rest_framework.views import APIView


class HasRole(BasePermission):
    """A view that names no `roles` is closed to everyone."""

    def has_permission(self, request: "Request", view: "APIView") -> bool:
        return getattr(request.user, "role", None) in getattr(view, "roles", ())
