"""PyVRP plans delivery tours that can really be loaded: python3 routing.py [ITERATIONS]

It does so in two ways. One lowers the vans' capacity until every tour happens to fit. The other asks
Loadwright inside the search, and mends each tour that does not fit.
"""

import math
import random
import sys
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import loadwright
from loadwright.types import ConstraintSet, Item, Order, Vehicle
from pyvrp import (
    CostEvaluator,
    IteratedLocalSearch,
    IteratedLocalSearchParams,
    Model,
    PenaltyManager,
    PenaltyParams,
    RandomNumberGenerator,
    Solution,
)
from pyvrp.search import OPERATORS, LocalSearch, compute_neighbours
from pyvrp.stop import MaxIterations

# Customers, in the order of delivery.
Tour = tuple[int, ...]

VAN: Vehicle = {"id": "van", "length_mm": 4200, "width_mm": 2000, "height_mm": 2100}
RULES: ConstraintSet = {"min_support_percent": 75}
GOODS: list[Item] = [
    {"name": "sofa", "length_mm": 2100, "width_mm": 950, "height_mm": 850, "stack_rank": 1},
    {"name": "wardrobe", "length_mm": 1250, "width_mm": 620, "height_mm": 2000},
    {"name": "table", "length_mm": 1650, "width_mm": 950, "height_mm": 780},
    {"name": "fridge", "length_mm": 700, "width_mm": 650, "height_mm": 1850, "floor_only": True},
    {"name": "washer", "length_mm": 660, "width_mm": 640, "height_mm": 880},
]
DRAW = random.Random(1)
# Where each customer lives, in metres from the depot, and what they have bought.
HOMES = [(DRAW.uniform(-9000, 9000), DRAW.uniform(-9000, 9000)) for _ in range(24)]
BOUGHT = [DRAW.choices(GOODS, k=DRAW.randint(1, 3)) for _ in HOMES]
# Most tours that fit are found in a glance, and the search asks about thousands.
GLANCE, FULL_EFFORT = 3, 20


def cargo(tour: Tour) -> Order:
    pieces = [(stop, piece) for stop, customer in enumerate(tour, start=1) for piece in BOUGHT[customer]]
    return {"items": [{**piece, "id": str(n), "stop": stop} for n, (stop, piece) in enumerate(pieces)]}


@cache
def fits(tour: Tour, effort: int) -> bool:
    (fit,) = loadwright.fit(
        {"orders": [cargo(tour)], "vehicle": VAN, "constraints": RULES, "options": {"effort": effort}}
    )
    return fit["verdict"] == "VERDICT_FITS"


def loadable(tour: Tour, effort: int) -> Tour | None:
    """A tour is as long either way round, but its cargo may fit only one way."""
    return next((way for way in (tour, tour[::-1]) if fits(way, effort)), None)


def metres(*tours: Tour) -> float:
    paths = ([(0, 0), *(HOMES[customer] for customer in tour), (0, 0)] for tour in tours)
    return sum(math.dist(start, end) for path in paths for start, end in pairwise(path))


def litres(box: Item | Vehicle) -> int:
    return box["length_mm"] * box["width_mm"] * box["height_mm"] // 1_000_000


def share(tour: Tour) -> float:
    return sum(litres(piece) for customer in tour for piece in BOUGHT[customer]) / litres(VAN)


def model_with(percent: int) -> Model:
    """PyVRP knows only volume: no van is more than this full."""
    model = Model()
    model.add_depot(model.add_location(0, 0))
    model.add_vehicle_type(num_available=len(HOMES), capacity=litres(VAN) * percent // 100)
    for home, goods in zip(HOMES, BOUGHT, strict=True):
        model.add_client(model.add_location(*home), delivery=sum(map(litres, goods)))
    for start in model.locations:
        for end in model.locations:
            model.add_edge(start, end, distance=round(math.dist((start.x, start.y), (end.x, end.y))))
    return model


def tours_of(solution: Solution) -> list[Tour]:
    return [tuple(visit.idx for visit in route if visit.is_client()) for route in solution.routes()]


def lower_the_capacity() -> tuple[int, list[Tour]]:
    for percent in range(90, 25, -5):
        tours = tours_of(model_with(percent).solve(MaxIterations(300), seed=1, display=False).best)
        ways = [way for tour in tours if (way := loadable(tour, FULL_EFFORT))]
        if len(ways) == len(tours):
            return percent, ways
    raise SystemExit("no set of tours can be loaded")


def mend(tours: Sequence[Tour], percent: int) -> list[Tour]:
    """Takes customers off each tour until it fits, and gives each the shortest detour that fits."""
    mended, homeless = [], []
    for tour in tours:
        while not (way := loadable(tour, GLANCE)):
            # By lot, since the search comes back to the same tour, and should not get the same answer.
            homeless.append(DRAW.choice(tour))
            tour = tuple(customer for customer in tour if customer != homeless[-1])
        mended.append(way)
    for customer in homeless:
        choices = [
            (old, (*old[:at], customer, *old[at:])) for old in [*mended, ()] for at in range(len(old) + 1)
        ]
        choices.sort(key=lambda choice: metres(choice[1]) - metres(choice[0]))
        within = ((old, new) for old, new in choices if share(new) <= percent / 100)
        old, new = next((old, way) for old, new in within if (way := loadable(new, GLANCE)))
        mended = [tour for tour in mended if tour != old] + [new]
    return mended


def check_inside_the_search(percent: int, start: Sequence[Tour], iterations: int) -> list[Tour]:
    data = model_with(percent).data()
    local_search = LocalSearch(data, RandomNumberGenerator(seed=1), compute_neighbours(data))
    for operator in OPERATORS:
        if operator.supports(data):
            local_search.add_operator(operator(data))

    def search(solution: Solution, cost_evaluator: CostEvaluator, exhaustive: bool = False) -> Solution:
        """PyVRP calls this in each iteration, so it only ever sees tours that can be loaded."""
        found = local_search(solution, cost_evaluator, exhaustive)
        return Solution(data, [list(tour) for tour in mend(tours_of(found), percent)])

    penalties = PenaltyManager(PenaltyParams().midpoint_penalties(data))
    first = Solution(data, [list(tour) for tour in start])
    # PyVRP would take its polished best for better still, but mending may make that longer.
    params = IteratedLocalSearchParams(history_length=10, exhaustive_on_best=False)
    result = IteratedLocalSearch(data, penalties, search, first, params).run(MaxIterations(iterations))
    return tours_of(result.best)


def main(iterations: int) -> None:
    percent, cautious = lower_the_capacity()
    print(f"with vans up to {percent}% full: {len(cautious)} tours, {metres(*cautious) / 1000:.1f} km")
    # Some fuller tours fit too, and the check tells which.
    best = check_inside_the_search(percent + 5, cautious, iterations)
    print(f"with the check in the search: {len(best)} tours, {metres(*best) / 1000:.1f} km")
    for tour in best:
        print(f"  customers {list(tour)}: {share(tour):.0%} full")
    print(f"{1 - metres(*best) / metres(*cautious):.1%} shorter, after {fits.cache_info().misses} checks")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
