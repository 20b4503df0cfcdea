"""The calls in this process."""

from collections.abc import Mapping
from typing import Any

from . import _native
from ._calls import Calls


class Planner(Calls):
    """Plans in this process, on up to `threads` threads for each call. Unset is one for each core.

    Other Python threads run meanwhile, and Ctrl-C stops a call.
    """

    def __init__(self, threads: int | None = None) -> None:
        if threads is not None and not 1 <= threads <= 1024:
            raise ValueError(f"threads must be from 1 to 1024, not {threads}")
        self._threads = threads

    def _call(self, rpc: str, request: Mapping[str, object]) -> Any:
        return _native.call(rpc, request, self._threads)
