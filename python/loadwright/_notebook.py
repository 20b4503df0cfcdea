"""A plan that shows itself in a notebook."""

import json
from collections.abc import Mapping
from html import escape
from typing import Any

from . import _native
from ._errors import InvalidRequest

# A notebook keeps each page in its own file, and Jupyter holds back larger outputs.
_MOST_CHARACTERS = 3_000_000


class ShownPlan(dict[str, Any]):
    """A dictionary that also remembers the request as it was, since drawing the plan needs that."""

    def __init__(self, plan: Mapping[str, Any], request: Mapping[str, object]) -> None:
        super().__init__(plan)
        self._request = _native.to_json(request)

    def _repr_html_(self) -> str:
        try:
            page = _native.call("RenderPlan", {**json.loads(self._request), "plan": self}, None)["content"]
        except InvalidRequest as invalid:
            return f"<p>This plan cannot be drawn.</p><pre>{escape(str(invalid))}</pre>"
        if len(page) > _MOST_CHARACTERS:
            return "<p>This plan is too large to show here. Save <code>render(request, plan)</code>.</p>"
        # The sandbox keeps the page away from the notebook's own origin, where a script could run code.
        return (
            '<iframe title="Load plan" sandbox="allow-scripts allow-modals" '
            f'style="width: 100%; height: 720px; border: 0" srcdoc="{escape(page)}"></iframe>'
        )
