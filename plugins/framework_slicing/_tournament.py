"""The search: many short chains, of which the best few are heated again and cooled more slowly."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import cached_property, partial

import numpy as np

from framework import Context
from framework.layout import Layout
from framework_slicing._chain import Chain, Snapshot
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._records import Floats
from framework_slicing._survey import Survey
from framework_slicing._variety import different_first

_HOT, _WARM, _COLD, _FROZEN = 0.5, 0.3, 0.06, 0.001
_LENIENT, _STRICT = 0.85, 3.6  # the charge for a broken rule, as a round begins and ends
_SURVIVORS = 1 / 3
_FINALISTS, _MOST_FINALISTS = 2, 4
_ROOMS_IN_THE_FINAL = 32
_ENTRANTS = range(4, 257)
_FIRST_STEPS = 1300  # for each room of a small plan, in the first round
_SEEDLINGS = 4  # trees grown for each entrant, which takes the best
_ENTERING = 0.25  # the most of a time limit that growing them may take
_STAGES = 24
_EARLY = 0.15  # how far through the first round the chains' plans are first kept
_QUENCH = 0.93  # how far through a round the chains are frozen
_STEPS_BETWEEN_CHECKS = 40_000
_RESCUE_ROUNDS = 3
_LEAST_DIFFERENCE = 0.27  # of the floor: a little over what the pipeline asks of two plans


class Tournament:
    """Each chain has its own random stream, so threads change nothing but the time taken.

    Chains take the `surveys` in turn: these have the same rooms, and differ in their spines.
    `veterans` are plans from an earlier search, which join after the first round.
    """

    def __init__(
        self,
        surveys: Sequence[Survey],
        context: Context,
        preview: Callable[[Snapshot], Layout] | None = None,
        least_difference: float = _LEAST_DIFFERENCE,
        veterans: Sequence[Snapshot] = (),
    ) -> None:
        self._veterans = veterans
        self._surveys = surveys
        self._context = context
        self._preview = preview
        self._least_difference = least_difference
        self._rooms = len(surveys[0].part.movable)
        self._is_timed = math.isfinite(context.time_left)
        self._chains: list[Chain] = []
        self._archive: list[Snapshot] = []

    def run(self, steps: float) -> list[Snapshot]:
        """What each chain had after each round of `steps` steps in all, or by the deadline.

        The best come first, except that those which repeat a better one's plan come last.
        """
        context = self._context
        if self._is_timed:
            steps = context.time_left * context.threads * _usual_steps_per_second(self._rooms)
        # A small plan gains more from many starts than from long polishing.
        opening = max(1.0, _ROOMS_IN_THE_FINAL / self._rooms)
        sizes = self._round_sizes(steps * opening / (opening + 2))
        shares = [opening] + [1.0] * (len(sizes) - 1)
        self._enter(sizes[0])
        with ThreadPoolExecutor(context.threads) as pool:
            for number, (size, share) in enumerate(zip(sizes, shares, strict=True)):
                seconds = context.time_left * share / sum(shares[number:])
                stages = self._stages(steps * share / sum(shares), seconds)
                self._play(pool, size, stages, _WARM if number else _HOT, number, len(sizes))
                self._chains[:0] = [] if number else map(self._resumed, self._veterans)
            for number in range(len(sizes), len(sizes) + _RESCUE_ROUNDS):
                if not (self._is_timed or self._chains[0].is_valid):
                    stages = self._stages(steps / len(sizes), math.inf)
                    self._play(pool, _FINALISTS, stages, _HOT, number, number + 1)
        archive = sorted(self._archive, key=lambda snapshot: snapshot.standing)
        return [archive[index] for index in different_first(archive, self._least_difference)]

    def _round_sizes(self, steps: float) -> list[int]:
        """How many chains play each round, given the steps of the first."""
        has_spines = bool(self._surveys[0].part.spines.boxes)
        first_steps = _FIRST_STEPS * self._rooms * (1 if has_spines else max(1, self._rooms / 10))
        # Only a timed search may depend on the number of threads.
        finalists = max(_FINALISTS, self._context.threads if self._is_timed else 0)
        finalists = max(finalists, min(_MOST_FINALISTS, _ROOMS_IN_THE_FINAL // self._rooms))
        entrants = np.clip(steps / first_steps, _ENTRANTS.start, _ENTRANTS.stop - 1)
        sizes = [max(int(entrants), finalists)]
        while sizes[-1] > finalists:
            sizes.append(max(finalists, int(sizes[-1] * _SURVIVORS)))
        return sizes

    def _enter(self, count: int) -> None:
        context, rng = self._context, self._context.rng
        reserved = (1 - _ENTERING) * context.time_left if self._is_timed else 0
        while len(self._chains) < count:
            if self._chains and (context.cancelled or context.time_left <= reserved):
                return
            survey = self._surveys[len(self._chains) % len(self._surveys)]
            grown = (
                Chain.grown(survey, self._smoothed_keys(), int(rng.integers(2**62)))
                for _ in range(_SEEDLINGS)
            )
            self._chains.append(min(grown, key=lambda chain: chain.standing))

    def _resumed(self, start: Snapshot) -> Chain:
        return Chain.resumed(start.survey, start, int(self._context.rng.integers(2**62)), ())

    def _smoothed_keys(self) -> Floats:
        """Random keys, smoothed so that rooms which wish to adjoin come together in the order."""
        keys = self._context.rng.random(KEYS_PER_ROOM * self._rooms)
        keys[: self._rooms] = self._smoothing @ keys[: self._rooms]
        return keys

    @cached_property
    def _smoothing(self) -> Floats:
        """Thirty times over, each key becomes the mean of itself and its companions'."""
        mean = np.eye(self._rooms)
        np.add.at(mean, tuple(self._surveys[0].companions), 1)
        return np.linalg.matrix_power(mean / mean.sum(axis=1, keepdims=True), 30)

    def _stages(self, steps: float, seconds: float) -> Iterator[tuple[float, float]]:
        """How far through a round it is, by steps or by the clock, and the steps to take there."""
        count = max(_STAGES, math.ceil(steps / _STEPS_BETWEEN_CHECKS))
        if not self._is_timed:
            yield from ((stage / (count - 1), steps / count) for stage in range(count))
            return
        started, pace = time.monotonic(), steps / count / 4
        while (begun := time.monotonic()) < started + seconds:
            yield (begun - started) / seconds, pace
            pace *= min(2.0, seconds / count / max(time.monotonic() - begun, 1e-6))

    def _play(
        self,
        pool: Executor,
        size: int,
        stages: Iterator[tuple[float, float]],
        heat: float,
        number: int,
        rounds: int,
    ) -> None:
        playing, is_opening = self._chains[:size], number == 0
        for done, steps in stages:
            if self._context.should_stop:
                break
            temperature, penalty = _schedule(heat, done)
            each = math.ceil(steps / len(playing))
            advance = partial(Chain.advance, steps=each, temperature=temperature, penalty=penalty)
            _share_out(advance, playing, pool, self._context.threads)
            if is_opening and done > _EARLY:
                # Where all chains end up alike, these are the only alternatives.
                self._archive += [chain.best for chain in playing if chain.is_valid]
                is_opening = False
            self._report(playing, f"round {number + 1} of {rounds}", (number + done) / rounds)
        self._archive += [chain.best for chain in playing]
        ranked = sorted(self._chains, key=lambda chain: chain.standing)
        leaders = [chain.best for chain in ranked[: 2 * size]]
        order = different_first(leaders, self._least_difference)
        self._chains = [*(ranked[index] for index in order), *ranked[2 * size :]]

    def _report(self, playing: list[Chain], where: str, fraction: float) -> None:
        if not self._preview:
            return
        leader = min(self._chains, key=lambda chain: chain.standing)
        is_valid, (best, _) = leader.is_valid, leader.standing
        state = f"best cost {best:.2f}" if is_valid else "no valid plan yet"
        self._context.report(
            f"Slicing, {where}: {state}",
            fraction,
            best=best if is_valid else None,
            mean=float(np.mean([chain.total for chain in playing])),
            preview=partial(self._preview, leader.best),
        )


def _share_out(
    work: Callable[[Chain], None], chains: list[Chain], pool: Executor, threads: int
) -> None:
    """Call `work` on each chain. A future for each would take much of the time of a short stage."""
    waiting = iter(chains)

    def drain() -> None:
        for chain in waiting:
            work(chain)

    others = [pool.submit(drain) for _ in range(min(threads, len(chains)) - 1)]
    drain()
    for other in others:
        other.result()


def cool(chain: Chain, steps: int, heat: float) -> None:
    """One round for one chain."""
    for done in np.linspace(0, 1, _STAGES // 2):
        chain.advance(math.ceil(steps / (_STAGES // 2)), *_schedule(heat, done))


def _schedule(heat: float, done: float) -> tuple[float, float]:
    """The temperature, and the charge for a broken rule, part of the way through a round."""
    temperature = heat * (_COLD / heat) ** done if done < _QUENCH else _FROZEN
    return temperature, _LENIENT * (_STRICT / _LENIENT) ** done


def _usual_steps_per_second(rooms: int) -> float:
    """A guess, which only sizes the first round of a timed search."""
    return 1e6 / (3.5 + 0.02 * rooms)
