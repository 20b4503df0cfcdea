"""The calls, whether this process or a server answers them."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Literal, cast, overload

from . import types
from ._errors import InvalidRequest
from ._notebook import ShownPlan

# One byte past the largest list, so that a larger file is refused without being read whole.
_MOST_LIST_BYTES = (256 << 20) + 1
_FORMATS = {"html": "FORMAT_HTML", "csv": "FORMAT_CSV", "xlsx": "FORMAT_XLSX"}


class Calls(ABC):
    @abstractmethod
    def _call(self, rpc: str, request: Mapping[str, object]) -> Any: ...

    def pack(self, request: types.PackOrderRequest) -> types.Plan:
        """The best plan that is found in the time limit, which is 1 s unless `options` has another."""
        return cast(types.Plan, ShownPlan(self._call("PackOrder", request)["plan"], request))

    def fit(self, request: types.FitOrdersRequest) -> list[types.Fit]:
        """For each of the `orders`, whether all of it goes in the `vehicle`."""
        return cast(list[types.Fit], self._call("FitOrders", request)["fits"])

    def check(
        self, request: types.CheckPlanRequest | types.PackOrderRequest, plan: types.Plan | None = None
    ) -> types.CheckPlanResponse:
        """The rules that a plan breaks, and its figures. With no `plan`, it judges the request's `loads`."""
        asked: Mapping[str, object] = request if plan is None else _with_loads(request, plan)
        return cast(types.CheckPlanResponse, self._call("CheckPlan", asked))

    @overload
    def render(
        self,
        request: types.PackOrderRequest,
        plan: types.Plan,
        format: Literal["html", "csv"] = ...,
        *,
        language: str = ...,
    ) -> str: ...

    @overload
    def render(self, request: types.PackOrderRequest, plan: types.Plan, format: Literal["xlsx"]) -> bytes: ...

    def render(
        self, request: types.PackOrderRequest, plan: types.Plan, format: str = "html", *, language: str = ""
    ) -> str | bytes:
        """The plan's page, with its 3D view and loading sheet; its table; or its workbook.

        `language`, such as "de", is that of the page's steps and sheet.
        """
        if format not in _FORMATS:
            raise InvalidRequest.at("format", f'must be "html", "csv" or "xlsx", not {format!r}')
        asked = {**request, "plan": plan, "format": _FORMATS[format], "language": language}
        return cast(
            str | bytes, self._call("RenderPlan", asked)["binary_content" if format == "xlsx" else "content"]
        )

    def read_list(
        self, file: str | os.PathLike[str] | bytes, options: types.ListOptions | None = None
    ) -> types.ReadListResponse:
        """The `order` in a packing list, given by its path or its content. Or else the list's `refusal`."""
        if not isinstance(file, bytes):
            with open(os.fspath(file), "rb") as opened:
                file = opened.read(_MOST_LIST_BYTES)
        return cast(types.ReadListResponse, self._call("ReadList", {"content": file, "options": options}))

    def vehicle_presets(self) -> list[types.Vehicle]:
        """The vehicles that `preset` can name."""
        return cast(list[types.Vehicle], self._call("ListVehiclePresets", {})["vehicles"])

    def pallet_presets(self) -> list[types.Pallet]:
        """The decks that `preset` can name."""
        return cast(list[types.Pallet], self._call("ListPalletPresets", {})["pallets"])


def _with_loads(request: Mapping[str, object], plan: Mapping[str, object]) -> Mapping[str, object]:
    """A request or a plan that was saved as JSON has the other spelling of each key."""
    built = ("built_pallets", "builtPallets")
    # Any other dictionary would pass for a plan that loads nothing, and so breaks no rule.
    if not plan.keys() & {"loads", "summary", *built}:
        raise InvalidRequest.at("plan", 'has no "loads"; of a saved answer, pass its "plan"')
    pallets = {key: plan[key] for key in built if plan.get(key)}
    others = {key: value for key, value in request.items() if not (pallets and key in built)}
    return {**others, **pallets, "loads": plan.get("loads")}
