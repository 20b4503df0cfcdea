"""What a call raises. Cargo that does not fit is an answer, and no error."""

from collections.abc import Iterable
from typing import NamedTuple


class Fault(NamedTuple):
    """One wrong value in a request."""

    field: str
    """Its path, such as `order.items[3].width_mm`."""
    description: str


class Error(Exception):
    """A call has no answer."""

    __module__ = "loadwright"
    code = "INTERNAL"
    """The name of its gRPC status."""
    trace_id: str | None = None
    """From a server, whose operator finds the call by it."""


class InvalidRequest(Error, ValueError):
    """The request is wrong, or past a limit. Sending it again does not help."""

    __module__ = "loadwright"
    code = "INVALID_ARGUMENT"

    def __init__(self, message: str, faults: Iterable[tuple[str, str]] = ()) -> None:
        super().__init__(message)
        self.faults = [Fault(*fault) for fault in faults]

    @classmethod
    def at(cls, field: str, description: str) -> "InvalidRequest":
        return cls(f"{field}: {description}", [(field, description)])


class Unavailable(Error):
    """The server could not be reached, or stayed full, for as long as the client tried."""

    __module__ = "loadwright"
    code = "UNAVAILABLE"
