"""The one way in which a service says no."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise


class Refusal(Exception):
    """A request that the rules or the input do not allow.

    `code` is stable and meant for programs. `rule` cites the paragraph behind the refusal, and
    `field` names the input at fault, so that a form can show the message beside it.
    `details` are further keys for the API's error, such as the `allowed` range.
    """

    status = 400

    def __init__(
        self,
        code: str,
        message: StrOrPromise,
        *,
        rule: str = "",
        field: str = "",
        details: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(code)
        self.code = code
        self.message = message
        self.rule = rule
        self.field = field
        self.details = details or {}

    def __str__(self) -> str:
        return f"{self.message} [{self.rule}]" if self.rule else str(self.message)


class Forbidden(Refusal):
    """The actor's role does not allow the action."""

    status = 403

    def __init__(
        self, code: str = "forbidden", message: StrOrPromise = "", *, rule: str = ""
    ) -> None:
        super().__init__(code, message or _("Your role does not allow this."), rule=rule)


class Conflict(Refusal):
    """The record has moved on, or its time has passed."""

    status = 409


def require_text(text: str, field: str) -> str:
    if not text.strip():
        raise Refusal("text_required", _("This cannot be left empty."), field=field)
    return text


def require_reason(reason: str, *, rule: str = "") -> None:
    if not reason.strip():
        raise Refusal("reason_required", _("Give the reason."), rule=rule, field="reason")
