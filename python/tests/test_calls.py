"""Each call does the same in this process and on a server."""

import json
import pickle
import subprocess
from datetime import timedelta
from decimal import Decimal
from io import BytesIO
from types import MappingProxyType
from zipfile import ZipFile

import loadwright
import numpy
import pytest
from conftest import EXAMPLES, PROGRAM, crates, endless, example


def test_a_plan_is_plain_data_with_its_zeros(calls):
    plan = calls.pack(crates())
    (load,) = plan["loads"]
    assert min(piece["z_mm"] for piece in load["placements"]) == 0
    assert load["figures"]["weight_g"] == 3_600_000 and load["violations"] == []
    assert plan["unplaced"][0]["reason"] == "UNPLACED_REASON_TOO_LARGE"
    assert json.loads(json.dumps(plan)) == pickle.loads(pickle.dumps(plan)) == plan


def test_the_plan_is_the_command_lines_and_either_is_checked(calls):
    request = example("pallets.json") | {"options": {"effort": 10}}
    command = [PROGRAM, "pack", EXAMPLES / "pallets.json", "--effort", "10", "--format", "json"]
    saved, plan = json.loads(subprocess.check_output(command)), calls.pack(request)
    assert plan["built_pallets"]
    assert calls.render(request, plan, "csv") == calls.render(request, saved["plan"], "csv")
    assert calls.check(request, plan)["violations"] == calls.check(request, saved["plan"])["violations"] == []
    with pytest.raises(loadwright.InvalidRequest, match='pass its "plan"'):
        calls.check(request, saved)


def test_an_edited_plan_is_judged(calls):
    plan = calls.pack(crates())
    first, second, *_ = plan["loads"][0]["placements"]
    second.update(first)
    verdict = calls.check(crates(), plan)
    assert "RULE_OVERLAP" in [violation["rule"] for violation in verdict["violations"]]
    assert calls.check(crates() | {"loads": plan["loads"]}) == verdict


@pytest.mark.parametrize("times", [1, 8])
def test_each_tour_has_its_verdict(calls, times):
    request = example("tours.json")
    request["orders"] *= times
    fits = calls.fit(request | {"with_loads": True})
    assert [fit["verdict"] for fit in fits] == ["VERDICT_FITS", "VERDICT_CANNOT", "VERDICT_CANNOT"] * times
    assert len(fits[0]["load"]["placements"]) == 6 and "load" not in fits[1]


def test_a_list_is_read_from_its_path_or_its_bytes(calls):
    order = calls.read_list(EXAMPLES / "packing-list.xlsx")["order"]
    assert sum(item["quantity"] for item in order["items"]) == 310
    request = {"order": order, "vehicles": calls.vehicle_presets()[:1], "options": {"effort": 1}}
    assert calls.pack(request)["loads"]

    content = b"SKU,Qty,Size,Weight (kg)\nSF-210,8,158x88x66,41"
    (choice,) = (it for it in calls.read_list(content)["refusal"]["choices"] if it["label"].endswith(" cm"))
    assert calls.read_list(content, choice["options"])["order"]["items"][0]["length_mm"] == 1580


def test_a_plan_in_inches_is_exact_and_has_a_workbook(calls):
    request = crates()
    size = {"unit": "LENGTH_UNIT_INCH", "length": 48, "width": 40, "height": 30}
    request["order"]["items"] = [{"id": "skid", "exact_size": size, "weight_g": 90_000, "quantity": 4}]
    plan = calls.pack(request)
    assert {piece["exact"]["length_mm"] for piece in plan["loads"][0]["placements"]} <= {1219.2, 1016}
    assert calls.check(request, plan)["violations"] == []
    assert "xl/workbook.xml" in ZipFile(BytesIO(calls.render(request, plan, "xlsx"))).namelist()


def test_a_pages_language_is_passed_on(calls):
    plan = calls.pack(crates())
    assert calls.render(crates(), plan, language="en") == calls.render(crates(), plan)
    with pytest.raises(loadwright.InvalidRequest, match=r"^language"):
        calls.render(crates(), plan, language="xx")


def test_the_decks_are_listed(calls):
    assert "eur" in [deck["preset"] for deck in calls.pallet_presets()]


def test_values_may_be_what_python_programs_have(calls):
    request = crates()
    crate, mast = request["order"]["items"]
    crate |= {"length_mm": numpy.int64(1200), "width_mm": numpy.float32(800), "height_mm": Decimal(900)}
    crate |= {"no_turn": numpy.False_, "vertical_sides": {"SIDE_HEIGHT"}, "stop": None, "weight_g": 3e5}
    request["order"]["items"] = (crate, MappingProxyType(mast))
    request["options"]["time_limit"] = timedelta(minutes=2)
    assert calls.pack(request)["loads"] == calls.pack(crates())["loads"]


def test_a_time_limit_ends_the_search(calls):
    plan = calls.pack(endless() | {"options": {"time_limit": timedelta(milliseconds=200)}})
    assert plan["summary"]["stop_reason"] == "STOP_REASON_TIME_LIMIT"


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("width_mm", 0, "from 1"),
        ("width_mm", 80.5, "whole number"),
        ("width_mm", True, "whole number"),
        ("width_mm", 10**50, "too large"),
        ("weight_g", float("nan"), "is NaN"),
        ("max_top_load", 0, "did you mean"),
        ("name", object(), "plain data, not object"),
        ("name", "\ud800", "Unicode"),
        ("labels", {1: "one"}, "not text"),
    ],
)
def test_a_bad_value_is_named(calls, key, value, words):
    request = crates()
    request["order"]["items"][1][key] = value
    with pytest.raises(loadwright.InvalidRequest, match=words) as raised:
        calls.pack(request)
    error = pickle.loads(pickle.dumps(raised.value))
    assert [fault.field for fault in error.faults] == [f"order.items[1].{key}"]
    assert isinstance(error, ValueError) and error.code == "INVALID_ARGUMENT"


def test_data_that_holds_itself_is_refused(calls):
    request = crates()
    request["order"]["items"].append(request)
    with pytest.raises(loadwright.InvalidRequest, match="holds itself"):
        calls.pack(request)
