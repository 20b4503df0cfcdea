"""Sends each truck to the dock once it is settled, then replans for a late order.

Usage: python3 scheduler.py HOST:PORT
"""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import loadwright
from loadwright.types import Item, Load, Placement, Plan, StreamPackOrderResponse, Unplaced, Vehicle


def line(name: str, length: int, width: int, height: int, kg: int, quantity: int) -> Item:
    size: Item = {"length_mm": length, "width_mm": width, "height_mm": height}
    return {"id": name, **size, "weight_g": 1000 * kg, "quantity": quantity}


FLEET: list[Vehicle] = [{"preset": "7.5t-box"}]
ITEMS = [
    line("fridge", 700, 650, 1850, kg=68, quantity=30),
    line("washer", 660, 640, 880, kg=72, quantity=44),
    line("oven", 680, 640, 660, kg=34, quantity=40),
    line("microwave", 560, 420, 350, kg=13, quantity=90),
]
LATE = line("freezer", 1100, 700, 900, kg=45, quantity=4)


def settled_loads(events: Iterable[StreamPackOrderResponse], unplaced: list[Unplaced]) -> Iterator[Load]:
    """Yields each load as soon as it is final, and adds what stays behind to `unplaced`."""
    steps: dict[int, list[Placement]] = defaultdict(list)
    for event in events:
        if placed := event.get("placed"):
            steps[placed["load_index"]][placed["first_step"] :] = placed["placements"]
        elif settled := event.get("settled"):
            yield {**settled["load"], "placements": steps.pop(settled["load_index"])}
        elif remarks := event.get("remarks"):
            unplaced += remarks["unplaced"]


def plan_the_day(client: loadwright.Client) -> list[Load]:
    events = client.stream(
        {"order": {"items": ITEMS}, "vehicles": FLEET, "options": {"time_limit": "2s", "append_only": True}}
    )
    trucks: list[Load] = []
    unplaced: list[Unplaced] = []
    for truck in settled_loads(events, unplaced):
        trucks.append(truck)
        print(f"truck {len(trucks)} to the dock: {describe(truck)}", flush=True)
    report(unplaced)
    return trucks


def replan(client: loadwright.Client, gone: Load, at_dock: Load) -> Plan:
    """Pieces that have left come off the order. Those aboard at the dock stay in it, as `loaded`."""
    shipped = Counter(piece["item_id"] for piece in gone["placements"])
    items: list[Item] = [{**item, "quantity": item["quantity"] - shipped[item["id"]]} for item in ITEMS]
    return client.pack({"order": {"items": [*items, LATE]}, "vehicles": FLEET, "loaded": [at_dock]})


def describe(truck: Load) -> str:
    return f"{truck['figures']['pieces']} pieces, {truck['figures']['weight_g'] // 1000} kg"


def report(unplaced: Iterable[Unplaced]) -> None:
    for left in unplaced:
        print(f"left behind: {left['quantity']} of {left['item_id']}: {left['message']}")


def main(target: str) -> None:
    with loadwright.Client(target, timeout=30) as client:
        first, second, *_ = plan_the_day(client)

        aboard = second["placements"][: 1 + len(second["placements"]) // 3]
        print(f"freezers come late: truck 1 has left, and truck 2 holds {len(aboard)} pieces")
        plan = replan(client, first, {"vehicle_id": second["vehicle_id"], "placements": aboard})

    print(f"truck 2 goes on from step {len(aboard) + 1}")
    for number, truck in enumerate(plan["loads"], start=2):
        print(f"truck {number} is now: {describe(truck)}")
        for violation in truck["violations"]:
            print(f"  needs a look: {violation['message']}")
    report(plan["unplaced"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        main(sys.argv[1])
    except loadwright.Error as error:
        sys.exit(f"{error.code}: {error}")
