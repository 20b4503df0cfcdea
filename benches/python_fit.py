"""What one `fit` from Python costs beyond its search: python3 benches/python_fit.py

Run it on an optimised wheel. Weight rules each tour out at once, so all the time is the call's own: reading
and validating the request, and making the answer. It fails if a target is missed.
"""

import statistics
import sys
import time

import loadwright
from loadwright.types import FitOrdersRequest, Item

MOST_MICROSECONDS = 100
SMALL_TOUR = 20


def tour(pieces: int) -> FitOrdersRequest:
    crate: Item = {"length_mm": 900, "width_mm": 600, "weight_g": 400_000}
    items: list[Item] = [
        {**crate, "id": f"crate-{n}", "height_mm": 500 + n, "stop": 1 + n // 2} for n in range(pieces)
    ]
    return {"orders": [{"items": items}], "vehicle": {"preset": "7.5t-box", "max_payload_g": 1_000_000}}


def microseconds(request: FitOrdersRequest) -> float:
    start = time.perf_counter_ns()
    (fit,) = loadwright.fit(request)
    took = time.perf_counter_ns() - start
    assert fit["verdict"] == "VERDICT_CANNOT"
    return took / 1000


def main() -> bool:
    medians = {n: statistics.median(map(microseconds, [tour(n)] * 2001)) for n in (5, 10, SMALL_TOUR, 50)}
    for pieces, median in medians.items():
        print(f"a tour of {pieces:2} pieces: {median:.0f} µs")
    is_met = medians[SMALL_TOUR] < MOST_MICROSECONDS
    print(f"{'met' if is_met else 'MISSED'}: under {MOST_MICROSECONDS} µs for {SMALL_TOUR} pieces")
    return is_met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
