"""Load planning for trucks and containers.

`pack`, `fit`, `check`, `render` and `read_list` run in this process. A `Client` has the same calls, and makes
them on a server. Requests and answers are dictionaries, whose keys are in `loadwright.types`.
"""

from pkgutil import extend_path

from . import types
from ._client import Client
from ._errors import Error, Fault, InvalidRequest, Unavailable
from ._native import VERSION
from ._planner import Planner

__all__ = [
    "Client",
    "Error",
    "Fault",
    "InvalidRequest",
    "Planner",
    "Unavailable",
    "check",
    "fit",
    "pack",
    "pallet_presets",
    "read_list",
    "render",
    "types",
    "vehicle_presets",
]
__version__ = VERSION

# Stubs that `protoc` generates are `loadwright.v1`, in a folder of their own, which this package would hide.
__path__ = extend_path(__path__, __name__)

_planner = Planner()
pack = _planner.pack
fit = _planner.fit
check = _planner.check
render = _planner.render
read_list = _planner.read_list
vehicle_presets = _planner.vehicle_presets
pallet_presets = _planner.pallet_presets
