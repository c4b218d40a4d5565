"""Refusals. Services raise Django's ValidationError and PermissionDenied, and this conflict."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError


class ConflictError(Exception):
    """The request was sound, but the record is no longer as its sender thought."""

    def __init__(self, message: str, *, code: str = "conflict", **facts: object) -> None:
        super().__init__(message)
        self.code = code
        self.facts = facts


def describe(error: Exception, names: dict[str, str] | None = None) -> list[str]:
    """Write one line per cause, led by its field; `names` says what the reader calls a field."""
    if not isinstance(error, ValidationError):
        return [str(error)]
    if not hasattr(error, "error_dict"):
        return error.messages
    return [
        message if field == NON_FIELD_ERRORS else f"{(names or {}).get(field, field)}: {message}"
        for field, messages in error.message_dict.items()
        for message in messages
    ]
