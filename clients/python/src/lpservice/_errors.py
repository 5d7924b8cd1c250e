"""What can go wrong between the caller and the service."""


class ServiceError(Exception):
    """The service refused a call. `status` is its HTTP status, or None if there was no answer."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class ServiceUnavailable(ServiceError, ConnectionError):
    """No service answers at the URL, or it went away and did not come back."""


class InvalidRequest(ServiceError, ValueError):
    """The problem cannot be solved as stated. `errors` has the messages for each field of the request."""

    def __init__(self, message: str, status: int | None = None, errors: dict[str, list[str]] | None = None) -> None:
        super().__init__(message, status)
        self.errors = errors or {}
