"""What `auto` makes of briefs that say little, and of other people's costs."""

import runpy
import sys

import attrs
import pytest
import shapely

from framework import Context, PluginError, option, structure
from framework.layout import (
    Aim,
    Area,
    Blueprint,
    Cost,
    Frontage,
    Strategy,
    Tuner,
    habits,
    prices,
    read_blueprint,
    steering_aims,
    wishes,
)
from support import shared


def brief(rooms, **keys):
    listed = [
        {"name": name} | (room if isinstance(room, dict) else {"area": room})
        for name, room in rooms.items()
    ]
    return structure({"rooms": listed} | keys, Blueprint)


ROOMS = {"Living": 28, "Kitchen": 9, "Bedroom": 16, "Guest room": 13, "Bathroom": 6}
FLAT = brief(ROOMS, boundary="9.6 x 8.4", entrance="north", party_walls=["north", "east"])


def result(blueprint, seed=0, effort=0.4, count=1, **parts):
    pipeline = Strategy.named("auto", effort=effort).pipeline()
    tuners = [Tuner.named("doors"), Tuner.named("windows")]
    return attrs.evolve(pipeline, tuners=tuners, **parts).run(blueprint, Context(seed), count=count)


def best(blueprint, **options):
    return result(blueprint, **options).plans[0].floors[0]


def doors_of(layout, room):
    return {side for door in layout.doors if room in door.between for side in door.between} - {room}


def windows_of(layout, room):
    return [window.segment for window in layout.windows if window.room == room]


def test_names_and_areas_are_enough_for_a_home():
    layout = best(FLAT)
    assert all(wish.met for wish in wishes(layout))
    assert doors_of(layout, "outside") == doors_of(layout, "Bathroom") == {"corridor"}
    assert all(windows_of(layout, room) for room in ("Living", "Bedroom", "Guest room"))
    for window in layout.windows:
        (x0, y0), (x1, y1) = window.segment
        assert x0 == x1 == 0 or y0 == y1 == 0


def test_the_rest_of_the_brief_is_heeded():
    rooms = {
        "Hall": 7,
        "Living": {"area": 26, "facing": "west"},
        "Kitchen": {"area": 11, "outside_door": True, "opens_to": "Living"},
        "Bedroom": {"min_area": 14, "max_area": 15},
        "Ensuite": {"area": 4, "daylight": False},
        "Garage": {"length": 6, "width": 3.2},
    }
    layout = best(brief(rooms, boundary="11 x 8.6", entrance="south", measure="clear"), effort=1)
    assert [wish.text for wish in wishes(layout) if not wish.met] == []
    assert set(layout.doors[0].between) == {"outside", "Hall"}
    assert doors_of(layout, "Ensuite") == {"Bedroom"}
    assert "outside" in doors_of(layout, "Garage") & doors_of(layout, "Kitchen")
    assert windows_of(layout, "Ensuite") == windows_of(layout, "Garage") == []
    assert any(x0 == x1 == 0 for (x0, _), (x1, _) in windows_of(layout, "Living"))


def test_a_living_room_wraps_round_a_small_room_that_no_cut_would_suit():
    rooms = {"Living": 36, "Store": {"length": 2, "width": 2}}
    living = best(brief(rooms, boundary="6.6 x 6.1", habits={"storage": False})).rooms["Living"]
    assert shapely.get_num_coordinates(living) == 7
    assert living.area == pytest.approx(36, rel=0.03)


def test_plans_that_meet_more_wishes_rank_higher():
    pairs = [(a, b) for a in ROOMS for b in ROOMS if a < b]
    blueprint = brief(ROOMS, boundary="9.6 x 8.4", adjacencies=[{"between": p} for p in pairs])
    plans = result(blueprint, count=6).plans
    met = [sum(wish.met for wish in wishes(plan.floors[0])) for plan in plans]
    assert len(set(met)) > 1
    assert met == sorted(met, reverse=True)


@attrs.frozen
class SunnyFunction(Cost):
    name = "sunny"
    base: Cost = option(factory=lambda: Cost.named("brief"))

    def terms(self, layout):
        is_sunny = any(y0 == y1 == 0 for (_, y0), (_, y1) in windows_of(layout, "Living"))
        return {**self.base.terms(layout), "sun": 100.0 * (not is_sunny)}


@attrs.frozen
class SunnyAims(SunnyFunction):
    def aims(self, blueprint):
        return [Aim(Frontage("Living", blueprint.facade("south"), 2.5), 100, term="sun")]

    def terms(self, layout):
        return {**self.base.terms(layout), **prices(self.aims(layout.blueprint), layout)}


# The only corner with two facades is in the north, so habit puts the living room there.
SHADY = brief(
    ROOMS,
    boundary="7 x 11.6",
    entrance=[7, 5],
    facades=["north", [[0, 7], [0, 11.6]], "south"],
)


def test_left_alone_the_living_room_of_the_shady_flat_does_not_face_south():
    assert best(SHADY).rooms["Living"].bounds[1] > 0


@pytest.mark.parametrize("cost", [SunnyFunction(), SunnyAims()], ids=["function", "aims"])
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 10))]
)
def test_a_plugins_cost_steers_the_default_search(cost, seed):
    plan = result(SHADY, seed, effort=0.2, cost=cost).plans[0]
    assert plan.terms["sun"] == 0
    assert any(y0 == y1 == 0 for (_, y0), (_, y1) in windows_of(plan.floors[0], "Living"))


def test_a_brief_cost_inside_another_keeps_its_weights():
    inner = Cost.named("brief", area=9, daylight=0)
    steering = steering_aims(SunnyAims(inner), FLAT)
    assert steering == (*inner.aims(FLAT), *SunnyAims().aims(FLAT))
    assert steering != steering_aims(SunnyAims(), FLAT)


def test_an_aim_for_a_room_that_is_not_there_names_the_plugin():
    class Careless(SunnyFunction):
        def aims(self, blueprint):
            return [Aim(Area("Livng", 1, 2))]

    with pytest.raises(PluginError, match=r"cost 'sunny'.*did you mean 'Living'"):
        result(FLAT, cost=Careless())


@pytest.mark.parametrize("name", ["home-04dac7", "home-634f65", "home-c261db"])
def test_the_critic_finds_a_match_for_a_real_flat(name, monkeypatch):
    path = shared(f"homes/{name}.blueprint.json")
    monkeypatch.setattr(sys, "path", [str(shared("tools")), *sys.path])
    review = runpy.run_path(str(shared("tools/critic.py")))["review"]
    found = result(read_blueprint(path))
    assert review(path, found.to_json()["layouts"][0]["floors"])[1] == []
    assert all(habit.met for habit in habits(found.plans[0].floors[0]) if habit.kind == "daylight")
