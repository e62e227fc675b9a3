import math

import attrs
import numpy as np
import pytest
import shapely

from framework import Context
from framework.layout import (
    OUTSIDE,
    Blueprint,
    Boundary,
    KeyedGenerator,
    Optimizer,
    Room,
    Tuner,
    faults,
    longest_walk,
)

TREEMAP = KeyedGenerator.named("squarified-treemap")


def treemap(blueprint):
    return next(iter(TREEMAP.generate(blueprint, Context())))


def offices(length, width, count, entrance):
    rooms = [Room("Office", 3.5, 3.5, quantity=count)]
    return treemap(Blueprint(boundary=Boundary(length, width), entrance=entrance, rooms=rooms))


def searched(layout, **options):
    return Optimizer.named("corridor-search", **options).optimize(layout, Context())


def corridor_of(layout):
    return shapely.union_all(layout.corridors)


def test_it_needs_less_corridor_than_the_spanning_tree():
    areas = []
    for seed in range(6):
        sizes = np.random.default_rng(seed).uniform(3, 6, (12, 2)).tolist()
        layout = treemap(Blueprint(rooms=[Room(f"Room {n}", *s) for n, s in enumerate(sizes)]))
        tree = Optimizer.named("spanning-tree-corridor").optimize(layout, Context())
        found = searched(layout)
        assert not faults(found, doors=False)
        areas.append((corridor_of(found).area, corridor_of(tree).area))
    assert all(found <= tree + 1e-6 for found, tree in areas)
    assert any(found < 0.95 * tree for found, tree in areas)


@pytest.mark.parametrize("loops", [False, True])
def test_it_makes_a_ring_on_request(loops):
    layout = searched(offices(12, 12, 9, (0, 4)), loops=loops)
    assert bool(corridor_of(layout).interiors) == loops
    assert not faults(layout, doors=False)


@pytest.mark.parametrize("entrance", [(0, 4), (10, 0), None])
def test_with_the_doors_tuner_it_gives_a_second_exit(entrance):
    layout = offices(24, 8, 12, entrance)
    one = Tuner.named("doors").tune(searched(layout), Context())
    two = Tuner.named("doors", exits=2).tune(searched(layout, exits=2), Context())
    first, second = (door.segment[0] for door in two.doors if OUTSIDE in door.between)
    assert math.dist(first, second) > math.hypot(24, 8) / 3 - 1
    assert longest_walk(two) <= longest_walk(one) + 1
    assert not faults(two)
    assert not two.notes


def test_a_limit_on_dead_ends_is_met_by_a_second_exit_where_there_may_be_one():
    layout = searched(offices(24, 8, 12, (0, 4)), dead_end=5, exits=2)
    assert corridor_of(layout).equals(shapely.box(0, 3.5, 24, 4.5))


def test_with_one_exit_a_limit_on_dead_ends_is_met_by_a_ring():
    layout = offices(16, 16, 16, (0, 4))
    assert not corridor_of(searched(layout, dead_end=100)).interiors
    limited = searched(layout, dead_end=4)
    assert corridor_of(limited).interiors
    assert not limited.notes
    assert not faults(limited, doors=False)


def test_what_cannot_be_done_is_noted():
    tiny = Blueprint(boundary=Boundary(3, 2), entrance=(1.5, 0), rooms=[Room("Kiosk", 3, 2)])
    (note,) = searched(treemap(tiny), exits=2).notes
    assert "second exit" in note


def test_a_seed_gives_the_same_corridor():
    layout = offices(16, 12, 11, None)
    assert searched(layout, dead_end=6) == searched(attrs.evolve(layout), dead_end=6)
