"""The whole published pipeline under one name."""

from __future__ import annotations

import attrs

from framework import option
from framework.layout import Cost, GenerationStrategy, Generator, Optimizer, Strategy, Tuner


@attrs.frozen
class EvolutionaryTreemap(Strategy):
    """The published method: a genetic search over rectified treemaps. It suits rectangles."""

    name = "evolutionary-treemap"

    population: int | None = option(
        None,
        "Candidates in a generation. Left out: 500, or fewer where there is no compiled path.",
        minimum=4,
        maximum=10_000,
    )
    generations: int = option(
        10, "How many to breed, unless there is a time limit.", minimum=1, maximum=10_000
    )

    def pipeline(self) -> GenerationStrategy:
        search = Generator.named(
            "genetic",
            generator="rectified-treemap",
            population=self.population,
            generations=self.generations,
        )
        return GenerationStrategy(
            generators=(search,),
            optimizers=tuple(map(Optimizer.named, ("subtract-fixed", "spanning-tree-corridor"))),
            cost=Cost.named("published"),
            tuners=tuple(map(Tuner.named, ("doors", "windows", "furniture"))),
        )
