"""The search: many short annealing chains, of which the best are reheated and run for longer."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import cached_property, partial
from importlib import import_module

import numpy as np

from framework import Context
from framework.layout import Layout
from framework_slicing._chain import Chain, Snapshot, Stage
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._encoding import Encoding
from framework_slicing._records import MAX_STAGES, Floats
from framework_slicing._variety import different_first

_HOT, _WARM, _COLD, _FROZEN = 0.5, 0.3, 0.06, 0.001  # temperatures
_FIRST_PENALTY, _LAST_PENALTY = 0.85, 3.6  # for a broken rule, as a round begins and ends
_KEPT_SHARE = 1 / 3
_LAST_ROUND_SIZE, _MAX_LAST_ROUND_SIZE = 2, 4
_LAST_ROUND_ROOMS = 32
_MIN_CHAINS, _MAX_CHAINS = 4, 256  # in the first round
_FIRST_STEPS = 1300  # for each room of a small plan, in the first round
_TREES_PER_CHAIN = 4  # random trees are built, and a chain starts from the best
_START_SHARE = 0.25  # the largest share of a time limit that building the trees may take
_STAGES = 24
_EARLY = 0.15  # how far through the first round the chains' plans are first kept
_QUENCH = 0.93  # how far through a round the temperature drops to nearly zero
_STEPS_PER_STAGE = 40_000  # at most
_STEPS_PER_BATCH = 120_000  # at most, so that a cancellation is soon noticed
_EXTRA_ROUNDS = 3
_SAME_COST = 0.001  # the share by which two costs may differ and count as one
_MIN_DIFFERENCE = 0.27  # of the floor: a little over what the pipeline asks of two plans

Batch = list[tuple[float, float]]
"""For each stage, how much of the round is done, and the steps that all chains take together."""


class SuccessiveHalving:
    """Runs annealing chains in rounds, and keeps the best third of them for each next round.

    Each chain has its own random stream, so threads change nothing but the time taken. Chains take
    the `encodings` in turn: these have the same rooms, and differ in their spines. `warm_starts`
    are plans from an earlier search, which join after the first round.
    """

    def __init__(
        self,
        encodings: Sequence[Encoding],
        context: Context,
        preview: Callable[[Snapshot], Layout] | None = None,
        min_difference: float = _MIN_DIFFERENCE,
        warm_starts: Sequence[Snapshot] = (),
    ) -> None:
        self._warm_starts = warm_starts
        self._encodings = encodings
        self._context = context
        self._preview = preview
        self._min_difference = min_difference
        self._rooms = len(encodings[0].part.movable)
        self._is_timed = math.isfinite(context.time_left)
        self._chains: list[Chain] = []
        self._archive: list[Snapshot] = []

    def run(self, steps: float) -> list[Snapshot]:
        """Search for `steps` steps in all, or until the deadline.

        Returns each chain's best plan after each round. The best come first, except that those
        which repeat a better plan come last.
        """
        context = self._context
        if self._is_timed:
            steps = context.time_left * context.threads * _usual_steps_per_second(self._rooms)
        # A small plan gains more from many starts than from long polishing.
        opening = max(1.0, _LAST_ROUND_ROOMS / self._rooms)
        sizes = self._round_sizes(steps * opening / (opening + 2))
        shares = [opening] + [1.0] * (len(sizes) - 1)
        self._start_chains(sizes[0])
        with ThreadPoolExecutor(context.threads) as pool:
            if not self._is_timed:
                # Placing doors needs it next, and the compiled steps leave the GIL free meanwhile.
                pool.submit(import_module, "networkx")
            for number, (size, share) in enumerate(zip(sizes, shares, strict=True)):
                if number > 1 and not self._is_timed and _have_converged(self._chains[:size]):
                    break
                seconds = context.time_left * share / sum(shares[number:])
                batches = self._batches(steps * share / sum(shares), seconds)
                self._run_round(pool, size, batches, _WARM if number else _HOT, number, len(sizes))
                self._chains[:0] = [] if number else map(self._resumed, self._warm_starts)
            for number in range(len(sizes), len(sizes) + _EXTRA_ROUNDS):
                if not (self._is_timed or self._chains[0].is_valid):
                    batches = self._batches(steps / len(sizes), math.inf)
                    self._run_round(pool, _LAST_ROUND_SIZE, batches, _HOT, number, number + 1)
        archive = sorted(self._archive, key=lambda snapshot: snapshot.rank)
        return [archive[index] for index in different_first(archive, self._min_difference)]

    def _round_sizes(self, steps: float) -> list[int]:
        """How many chains run in each round, given the steps of the first."""
        has_spines = bool(self._encodings[0].part.spines.boxes)
        first_steps = _FIRST_STEPS * self._rooms * (1 if has_spines else max(1, self._rooms / 10))
        # Only a timed search may depend on the number of threads.
        last_size = max(_LAST_ROUND_SIZE, self._context.threads if self._is_timed else 0)
        last_size = max(last_size, min(_MAX_LAST_ROUND_SIZE, _LAST_ROUND_ROOMS // self._rooms))
        candidates = np.clip(steps / first_steps, _MIN_CHAINS, _MAX_CHAINS)
        sizes = [max(int(candidates), last_size)]
        while sizes[-1] > last_size:
            sizes.append(max(last_size, int(sizes[-1] * _KEPT_SHARE)))
        return sizes

    def _start_chains(self, count: int) -> None:
        context, rng = self._context, self._context.rng
        reserved = (1 - _START_SHARE) * context.time_left if self._is_timed else 0
        while len(self._chains) < count:
            if self._chains and (context.cancelled or context.time_left <= reserved):
                return
            encoding = self._encodings[len(self._chains) % len(self._encodings)]
            grown = (
                Chain.grown(encoding, self._smoothed_keys(), int(rng.integers(2**62)))
                for _ in range(_TREES_PER_CHAIN)
            )
            self._chains.append(min(grown, key=lambda chain: chain.rank))

    def _resumed(self, start: Snapshot) -> Chain:
        return Chain.resumed(start.encoding, start, int(self._context.rng.integers(2**62)), ())

    def _smoothed_keys(self) -> Floats:
        """Random keys, smoothed so that rooms which wish to adjoin come together in the order."""
        keys = self._context.rng.random(KEYS_PER_ROOM * self._rooms)
        keys[: self._rooms] = self._smoothing @ keys[: self._rooms]
        return keys

    @cached_property
    def _smoothing(self) -> Floats:
        """A matrix that averages each room's key with its wanted neighbours', thirty times."""
        mean = np.eye(self._rooms)
        np.add.at(mean, tuple(self._encodings[0].neighbours), 1)
        return np.linalg.matrix_power(mean / mean.sum(axis=1, keepdims=True), 30)

    def _batches(self, steps: float, seconds: float) -> Iterator[Batch]:
        """The stages of a round, in batches that each chain takes in one call.

        Short stages go together, since the threads wait for each other after each batch.
        """
        count = max(_STAGES, math.ceil(steps / _STEPS_PER_STAGE))
        if not self._is_timed:
            stages = [(stage / (count - 1), steps / count) for stage in range(count)]
            size = min(MAX_STAGES, int(_STEPS_PER_BATCH * count / max(steps, 1)))
            early = 1 + sum(done <= _EARLY for done, _ in stages)
            for part in (stages[:early], stages[early:]):
                yield from (part[first : first + size] for first in range(0, len(part), size))
            return
        started, pace = time.monotonic(), steps / count / 4
        while (begun := time.monotonic()) < started + seconds:
            yield [((begun - started) / seconds, pace)]
            pace *= min(2.0, seconds / count / max(time.monotonic() - begun, 1e-6))

    def _run_round(
        self,
        pool: Executor,
        size: int,
        batches: Iterator[Batch],
        heat: float,
        number: int,
        rounds: int,
    ) -> None:
        running, is_opening = self._chains[:size], number == 0
        for batch in batches:
            if self._context.should_stop:
                break
            stages = [_stage(steps / len(running), heat, done) for done, steps in batch]
            _share_out(partial(Chain.run, stages=stages), running, pool, self._context.threads)
            if is_opening and batch[-1][0] > _EARLY:
                # If all chains end with the same plan, these early ones are the only alternatives.
                self._archive += [chain.best for chain in running if chain.is_valid]
                is_opening = False
            fractions = [(number + done) / rounds for done, _ in batch]
            self._report(len(running), f"round {number + 1} of {rounds}", fractions)
        self._archive += [chain.best for chain in running]
        ranked = sorted(self._chains, key=lambda chain: chain.rank)
        leaders = [chain.best for chain in ranked[: 2 * size]]
        order = different_first(leaders, self._min_difference)
        self._chains = [*(ranked[index] for index in order), *ranked[2 * size :]]

    def _report(self, running: int, where: str, fractions: list[float]) -> None:
        """Report each stage of the batch that the first `running` chains have just taken."""
        if not self._preview:
            return
        preview = partial(self._preview, min(self._chains, key=lambda chain: chain.rank).best)
        resting = min((chain.rank[0] for chain in self._chains[running:]), default=math.inf)
        bests, presents = np.array([chain.history for chain in self._chains[:running]]).T.tolist()
        for fraction, records, costs in zip(fractions, bests, presents, strict=True):
            best = min(resting, *records)
            state = f"best cost {best:.2f}" if math.isfinite(best) else "no valid plan yet"
            self._context.report(
                f"Slicing, {where}: {state}",
                fraction,
                best=best if math.isfinite(best) else None,
                mean=float(np.mean(costs)),
                preview=preview,
            )


def _have_converged(chains: list[Chain]) -> bool:
    """Whether they all reached one cost by their own routes, so that more search is in vain."""
    costs = [chain.rank[0] for chain in chains]
    is_valid = all(chain.is_valid for chain in chains)
    return is_valid and math.isclose(min(costs), max(costs), rel_tol=_SAME_COST)


def _share_out(
    work: Callable[[Chain], None], chains: list[Chain], pool: Executor, threads: int
) -> None:
    """Call `work` on each chain, in this thread and in up to `threads - 1` of the pool's."""
    waiting = iter(chains)

    def drain() -> None:
        for chain in waiting:
            work(chain)

    others = [pool.submit(drain) for _ in range(min(threads, len(chains)) - 1)]
    drain()
    for other in others:
        other.result()


def cool(chain: Chain, steps: int, heat: float) -> None:
    """Anneal one chain for `steps` steps, cooling it from the temperature `heat`."""
    count = _STAGES // 2
    chain.run([_stage(steps / count, heat, done) for done in np.linspace(0, 1, count)])


def _stage(steps: float, heat: float, done: float) -> Stage:
    """The stage that comes part of the way through a round."""
    temperature = heat * (_COLD / heat) ** done if done < _QUENCH else _FROZEN
    penalty = _FIRST_PENALTY * (_LAST_PENALTY / _FIRST_PENALTY) ** done
    return Stage(math.ceil(steps), temperature, penalty)


def _usual_steps_per_second(rooms: int) -> float:
    """A guess, which only sizes the first round of a timed search."""
    return 1e6 / (3.5 + 0.02 * rooms)
