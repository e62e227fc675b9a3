import attrs
import pytest
from shapely import box

from framework.layout import Adjacency, Blueprint, Boundary, Cost, Layout, Room

ROOMS = {"A": box(0, 0, 3, 4), "B": box(3, 0, 8, 4), "C": box(8, 0, 12, 4)}


def terms(*adjacencies, side=4, **options):
    rooms = [Room(name, side, side) for name in ROOMS]
    blueprint = Blueprint(boundary=Boundary(12, 4), rooms=rooms, adjacencies=adjacencies)
    return Cost.named("published", **options).terms(Layout(blueprint, ROOMS))


def test_errors_in_area_and_proportion_add_up_and_do_not_cancel():
    assert terms()["shape"] == pytest.approx((1 / 4 + 1 / 3) + (1 / 4 + 1 / 4))


def test_spare_floor_shared_in_proportion_is_no_error():
    assert terms(side=3)["shape"] == pytest.approx(terms(side=4)["shape"])


def test_only_rooms_that_share_a_wall_earn_their_weight():
    wishes = Adjacency(("A", "B"), 2), Adjacency(("A", "C"), 5), Adjacency(("C", "B"), -0.5)
    assert terms(*wishes)["adjacency"] == -1.5


def test_c1_and_c2_weigh_the_terms():
    plain, weighted = terms(Adjacency(("A", "B"))), terms(Adjacency(("A", "B")), c1=2, c2=3)
    assert weighted == pytest.approx({"shape": 2 * plain["shape"], "adjacency": -3})


def test_a_notch_does_not_change_a_rooms_proportions():
    blueprint = Blueprint(boundary=Boundary(4, 4), rooms=[Room("A", 4, 4)])
    whole = Layout(blueprint, {"A": box(0, 0, 4, 4)})
    notched = attrs.evolve(whole, rooms={"A": box(0, 0, 4, 4) - box(0, 0, 2, 1)})
    assert Cost.named("published").total(notched) == pytest.approx(2 / 16)
