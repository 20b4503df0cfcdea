"""The calls on a server."""

from __future__ import annotations

import copy
import random
import time
from collections.abc import Callable, Generator, Mapping
from typing import Any, TypeVar, cast

import grpc

from . import _native, types
from ._calls import Calls
from ._channel import File, connect
from ._errors import Error, InvalidRequest, Unavailable

_T = TypeVar("_T")
_SERVICE = "/loadwright.v1.PackingService/"
_FIRST_DELAY = 0.1
_LONGEST_DELAY = 2.0


class Client(Calls):
    """Makes each call on a server, over gRPC. Threads may share one.

    `target` is `host:port`, a URL, or a gRPC name such as `dns:///replicas:50051`. Calls are spread over
    all its addresses. One that finds the server away or full is made again, for `retry_for` seconds.

    `timeout` is the seconds that a call may take, with its retries. A search sends its best plan before then.

    `https://`, `tls` or any of the files turns TLS on. They are in PEM. `ca_file` replaces gRPC's own roots.
    """

    def __init__(
        self,
        target: str,
        *,
        token: str | None = None,
        timeout: float | None = None,
        retry_for: float = 15.0,
        tls: bool = False,
        ca_file: File | None = None,
        cert_file: File | None = None,
        key_file: File | None = None,
    ) -> None:
        self._metadata = {} if token is None else _checked({"authorization": f"Bearer {token.strip()}"})
        self._timeout = timeout
        self._retry_for = retry_for
        self._channel = connect(target, tls, ca_file, cert_file, key_file)

    def with_options(
        self, *, timeout: float | None = None, metadata: Mapping[str, str] | None = None
    ) -> Client:
        """A client on the same connections, with another timeout or more headers, such as `x-request-id`."""
        client = copy.copy(self)
        client._timeout = self._timeout if timeout is None else timeout
        client._metadata = {**self._metadata, **_checked(metadata or {})}
        return client

    def stream(self, request: types.PackOrderRequest) -> Generator[types.StreamPackOrderResponse, None, None]:
        """The events of `StreamPackOrder`. Closing the generator, or dropping it, stops the search."""
        rpc = "StreamPackOrder"
        message = _native.encode(rpc, request)
        send: Any = self._channel.unary_stream(_SERVICE + rpc)

        def begin(timeout: float | None) -> tuple[Any, bytes | None]:
            events = send(message, timeout=timeout, metadata=tuple(self._metadata.items()))
            return events, next(events, None)

        # Once the caller has an event, a second try would not follow on from it.
        events, event = self._persist(begin)
        try:
            while event is not None:
                yield cast(types.StreamPackOrderResponse, _native.decode(rpc, event))
                event = next(events, None)
        except grpc.RpcError as failed:
            raise _explain(failed)[0] from None
        finally:
            events.cancel()

    def close(self) -> None:
        """Ends the connections, and any calls on them."""
        self._channel.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, rpc: str, request: Mapping[str, object]) -> Any:
        message, metadata = _native.encode(rpc, request), tuple(self._metadata.items())
        send: Any = self._channel.unary_unary(_SERVICE + rpc)
        return _native.decode(rpc, self._persist(lambda left: send(message, timeout=left, metadata=metadata)))

    def _persist(self, attempt: Callable[[float | None], _T]) -> _T:
        """gRPC's own retries stop at five, skip large requests, and hide why a server cannot be reached."""
        deadline = None if self._timeout is None else time.monotonic() + self._timeout
        last_try, delay = deadline, _FIRST_DELAY
        while True:
            try:
                return attempt(None if deadline is None else deadline - time.monotonic())
            except grpc.RpcError as failed:
                error, asked = _explain(failed)
            now, wait = time.monotonic(), asked or delay * random.uniform(0.5, 1)
            last_try = min(now + self._retry_for, last_try or float("inf"))
            if not isinstance(error, Unavailable) or now + wait >= last_try:
                raise error
            time.sleep(wait)
            delay = min(2 * delay, _LONGEST_DELAY)


def _checked(metadata: Mapping[str, str]) -> dict[str, str]:
    """gRPC's own error for a bad header would quote it, and it may be a token."""
    for name, value in metadata.items():
        if not (value.isascii() and value.isprintable()):
            raise ValueError(f"the header {name} must be printable ASCII")
    return {name.lower(): value for name, value in metadata.items()}


def _explain(failed: grpc.RpcError) -> tuple[Error, float | None]:
    """The error to raise, and the seconds that the server asks to be left alone for."""
    call = cast(grpc.Call, failed)
    headers: dict[str, Any] = dict([*(call.initial_metadata() or ()), *(call.trailing_metadata() or ())])
    faults, delay = _native.read_status(headers.get("grpc-status-details-bin", b""))
    code, message = call.code(), call.details()
    error: Error
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        lines = [f"{field}: {description}" if field else description for field, description in faults]
        error = InvalidRequest("\n".join(lines) or message, faults)
    elif code == grpc.StatusCode.UNAVAILABLE or delay is not None:
        error = Unavailable(message)
    else:
        error = Error(message)
    error.code, error.trace_id = code.name, headers.get("x-trace-id")
    return error, delay
