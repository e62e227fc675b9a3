"""A broken plugin for each way of failing each check."""

import random
import threading
import time

import attrs
import numpy as np
import pytest
import shapely
from shapely import affinity

from framework import Document, lp, option
from framework.layout import (
    Aim,
    Area,
    Cost,
    Door,
    Driver,
    Exporter,
    Furniture,
    GenerationStrategy,
    Generator,
    KeyedGenerator,
    Layout,
    Optimizer,
    Reader,
    Strategy,
    Tuner,
    Window,
)
from framework.testing import ConformanceError, _check, _common_rules, checks_for
from framework.testing._catalogue import CATALOGUE

BROKEN = []


def fails(check, message):
    def register(cls):
        cls.name = cls.__dict__.get("name", cls.__name__)
        BROKEN.append(pytest.param(cls, check, message, id=f"{check}-{cls.__name__}"))
        return cls

    return register


def strips(blueprint, floor):
    x0, y0, x1, y1 = floor.bounds
    cuts = np.linspace(x0, x1, len(blueprint.wanted) + 1)
    cells = shapely.box(cuts[:-1], y0, cuts[1:], y1)
    return Layout(blueprint, dict(zip(blueprint.wanted, cells & floor, strict=True)))


class Strips(KeyedGenerator):
    """Sound, for the broken ones to start from."""

    name = "strips"
    unsupported = ("pinned", "holes", "fixed", "concave")

    def key_count(self, blueprint):
        return 1

    def decode(self, blueprint, keys):
        return strips(blueprint, blueprint.free)


class Free(Cost):
    name = "free"

    def terms(self, layout):
        return {}


@fails("is_well_declared", "no feature 'hole'; did you mean 'holes'")
class Misspelt(Free):
    unsupported = ("hole",)


@fails("is_well_declared", "the option 'weight' needs @attrs.frozen")
class Undecorated(Free):
    weight: float = option(1.0)


@fails("is_well_declared", "expected a whole number")
@attrs.frozen
class Mistyped(Free):
    weight: int = option(0.5)


@fails("survives_pickling", "cannot pickle")
@attrs.frozen
class Locked(Free):
    lock: object = attrs.field(factory=threading.Lock, init=False)


@fails("stops_when_asked", "after it was cancelled")
class Deaf(Generator):
    def generate(self, blueprint, context):
        while True:
            time.sleep(0.01)


@fails("stops_when_asked", "after it was out of time")
class Unpunctual(Optimizer):
    def optimize(self, layout, context):
        while not context.cancelled:
            time.sleep(0.01)
        return layout


@fails("finds_a_plan", "cannot be reached")
class Doorless(Strategy):
    def pipeline(self):
        return GenerationStrategy(generators=[Strips()], cost=Free(), tuners=[])


@fails("tiles_the_floor", "lies outside the boundary(.|\n)*`unsupported`: holes")
class BlindToHoles(Strips):
    unsupported = ("pinned", "fixed", "concave")

    def decode(self, blueprint, keys):
        return strips(blueprint, shapely.Polygon(blueprint.outline.exterior))


@fails("tiles_the_floor", "is not where it was pinned")
class BlindToPins(Strips):
    unsupported = ("holes", "fixed", "concave")


@fails("tiles_the_floor", "Living Room is missing")
class Forgetful(Strips):
    def decode(self, blueprint, keys):
        return Layout(blueprint, {})


@fails("tiles_the_floor", "yielded no layout")
class Barren(Generator):
    def generate(self, blueprint, context):
        return []


@fails("decodes_any_keys", r"IndexError(.|\n)*test_checks_can_fail.py, line \d+: return \[")
class OffTheEnd(Strips):
    def decode(self, blueprint, keys):
        return [strips(blueprint, blueprint.free)][int(keys[0])]


@fails("decodes_any_keys", "changed the keys")
class SortsInPlace(Strips):
    def decode(self, blueprint, keys):
        keys += 1
        return super().decode(blueprint, keys)


@fails("fast_path_agrees", "cost 0 in a batch")
class WrongShortcut(Strips):
    def batch_costs(self, blueprint, optimizers, cost, context):
        return lambda keys: np.zeros(len(keys))


@fails("searches_until_the_deadline", "time left")
class Quitter(Driver):
    def search(self, objective, context):
        objective(context.rng.random((2, objective.size)))


@fails("searches_until_the_deadline", "keys of shape")
class Miscounts(Driver):
    def search(self, objective, context):
        objective(context.rng.random((2, objective.size + 1)))


@fails("keeps_the_hard_rules", "left uncovered")
class Shrinks(Optimizer):
    def optimize(self, layout, context):
        rooms = {key: affinity.scale(room, 0.9, 0.9) for key, room in layout.rooms.items()}
        return attrs.evolve(layout, rooms=rooms)


@fails("keeps_the_hard_rules", "returned NoneType, not a Layout")
class ReturnsNothing(Optimizer):
    def optimize(self, layout, context):
        pass


@fails("gives_finite_terms", "'share' is nan")
class NotANumber(Cost):
    def terms(self, layout):
        return {"share": 1.0 if layout.corridors else float("nan")}


@fails("gives_finite_terms", "the total is 1")
class BadSum(Free):
    def total(self, layout):
        return 1


class Adds(Tuner):
    def tune(self, layout, context):
        return attrs.evolve(layout, **self.extras(next(iter(layout.rooms))))


@fails("offers_sound_aims", "no room has the id 'Attic'")
class AimsAtNothing(Free):
    def aims(self, blueprint):
        return [Aim(Area("Attic", 1, 2))]


@fails("offers_sound_aims", "must be finite and not negative")
class Rewards(Free):
    def aims(self, blueprint):
        return [Aim(Area(room_id, 1, 2), weight=-1) for room_id in blueprint.wanted]


@fails("adds_only_what_fits", "not in their wall")
class StrayDoor(Adds):
    def extras(self, room):
        return {"doors": [Door((room, "corridor"), ((-5, 0), (-4, 0)))]}


@fails("adds_only_what_fits", "not in one of its outside walls")
class StrayWindow(Adds):
    def extras(self, room):
        return {"windows": [Window(room, ((1, 1), (2, 1)))]}


@fails("adds_only_what_fits", "the bed is not inside")
class StrayBed(Adds):
    def extras(self, room):
        return {"furniture": [Furniture(room, "bed", (0, 0), 2, 2)]}


@fails("finishes_when_cancelled", "another layout")
class DownsTools(Tuner):
    def tune(self, layout, context):
        return layout if context.should_stop else attrs.evolve(layout, notes=["done"])


@fails("names_its_suffixes", "no file has the suffix 'TXT'")
@fails("refuses_bad_files", "UnicodeDecodeError")
class Trusting(Reader):
    suffixes = ("TXT",)

    def read(self, content, name, units, context):
        return Document({"name": content.decode()}, name)


@fails("refuses_bad_files", "its data is list")
class ListsTheRooms(Reader):
    suffixes = (".txt",)

    def read(self, content, name, units, context):
        return Document([], name)


@fails("writes_sound_files", "title.svg does not parse")
class Unescaped(Exporter):
    def export(self, result):
        return {"title.svg": f"<svg>{result.blueprint.name}</svg>".encode()}


@fails("writes_sound_files", "may not write a file named")
class Wanders(Exporter):
    def export(self, result):
        return {"../plan.txt": b""}


@fails("repeats_with_seed", "two runs with one seed differ")
class OwnDice(Strips):
    def generate(self, blueprint, context):
        yield Layout(blueprint, {}, notes=[str(random.random())])


@fails("repeats_with_seed", "two runs with one seed differ")
class CountsThreads(Tuner):
    def tune(self, layout, context):
        return attrs.evolve(layout, notes=[str(context.threads)])


@fails("leaves_input_alone", "changed its input")
class EditsRooms(Optimizer):
    def optimize(self, layout, context):
        layout.rooms.popitem()
        return layout


@fails("leaves_input_alone", "changed its input")
class EditsTheBrief(Generator):
    def generate(self, blueprint, context):
        blueprint.wanted.clear()
        return []


class Delegates(lp.LPKernel):
    def solve(self, problem, context):
        return lp.LPKernel.named("highs").solve(problem, context)


@fails("stops_solving_when_asked", "'failed', not 'cancelled'")
@fails("answers_rightly", "the problem is optimal, but it gave failed")
class GivesUp(lp.LPKernel):
    def solve(self, problem, context):
        return lp.Solution("failed")


@fails("answers_rightly", "did not pass verification(.|\n)*maximize=True")
class AlwaysMinimises(Delegates):
    def solve(self, problem, context):
        bounds = problem.row_lower, problem.row_upper, problem.lower, problem.upper
        return super().solve(lp.LinearProgram(problem.c, problem.A, *bounds), context)


@fails("resumes_from_its_basis", "has a reduced cost or a dual")
class ClaimsTheSlackBasis(Delegates):
    def solve(self, problem, context):
        rows, columns = problem.shape
        slack = lp.Basis([lp.Basis.LOWER] * columns, [lp.Basis.BASIC] * rows)
        return attrs.evolve(super().solve(problem, context), basis=slack)

    def solve_from(self, problem, basis, context):
        return self.solve(problem, context)


@fails("solves_side_by_side", "the solver is busy")
class OneAtATime(Delegates):
    busy = threading.Lock()

    def solve(self, problem, context):
        if not self.busy.acquire(blocking=False):
            raise RuntimeError("the solver is busy")
        time.sleep(0.1)
        self.busy.release()
        return super().solve(problem, context)


@fails("answers_alike_with_seed", "two runs with one seed differ")
class Erratic(Delegates):
    def solve(self, problem, context):
        return attrs.evolve(super().solve(problem, context), iterations=random.getrandbits(60))


@fails("leaves_input_alone", "changed its input")
class ScalesInPlace(Delegates):
    def solve(self, problem, context):
        problem.c[:] += 1
        return super().solve(problem, context)


@fails("chooses_a_candidate", "it chose 0, which has no gain")
class TakesTheFirst(lp.DictionaryPricer):
    def choose(self, candidates):
        return 0


@fails("answers_rightly", "serves no kernel")
class Homeless(lp.Pricer):
    pass


@attrs.define
class Matrix(lp.Dictionary):
    D: np.ndarray

    def write(self, first, rows):
        self.D[first : first + len(rows)] = rows

    def row(self, i):
        return self.D[i].copy()

    def column(self, j):
        return self.D[:, j].copy()

    def pivot(self, i, j, u, v):
        self.D[i] = self.D[:, j] = 0
        self.D += np.outer(u, v)


class Holds(lp.Device):
    def allocate(self, rows, columns, depth, context):
        return self.Held(np.zeros((rows, columns)))


@fails("pivots_as_numpy_does", "wrong after 1 pivots")
class NeverClears(Holds):
    class Held(Matrix):
        def pivot(self, i, j, u, v):
            self.D += np.outer(u, v)


@fails("pivots_as_numpy_does", "is wrong")
class LendsItsRows(Holds):
    class Held(Matrix):
        def row(self, i):
            return self.D[i]


@fails("built_in_pricers_agree", "the problem is")
class IdleIterate(Holds):
    class Held(Matrix):
        pricers = ("dantzig",)

        def iterate(self, vertex, batch):
            return lp.Outcome("no candidate", 0, 0, 0)


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(_common_rules, "_SECONDS_TO_STOP", 0.3)
    monkeypatch.setattr(_common_rules, "_SECONDS_TO_WARM_UP", 0.3)
    monkeypatch.setattr(_check, "_SECONDS_TO_SHRINK", 0)


@pytest.mark.parametrize(("cls", "name", "message"), BROKEN)
def test_a_broken_plugin_fails_its_check(cls, name, message, tmp_path):
    (check,) = (check for check in checks_for(cls()) if check.name == name)
    with pytest.raises(ConformanceError, match=f"{cls.__name__}' fails {name}: (.|\n)*{message}"):
        check(cls(), out=tmp_path)


def test_every_check_has_a_broken_plugin():
    assert {case.values[1] for case in BROKEN} == {check.name for check, _ in CATALOGUE}
