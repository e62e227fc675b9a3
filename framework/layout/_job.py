"""A layout job: what a config says, and the one function that every front end runs."""

from __future__ import annotations

from pathlib import Path
from typing import Literal

import attrs

from framework._context import Context
from framework._declaration import describe, refuse_unsupported
from framework._document import Document
from framework._errors import InputError
from framework._isolation import blaming, expect
from framework._options import option
from framework.layout._blueprint import Blueprint
from framework.layout._interfaces import Cost, Exporter, Generator, Optimizer, Reader, Tuner
from framework.layout._reading import build_blueprint, read_blueprint
from framework.layout._result import Result
from framework.layout._strategy import GenerationStrategy, Strategy


@attrs.frozen(kw_only=True)
class LayoutJob:
    """A floor-plan job. Parts of the pipeline that it names replace those of its strategy."""

    format: Literal[1] = option(1, "The version of the config format.")
    blueprint: Blueprint | Path = option(help="Inline, or a path relative to the config.")
    boundary: Path | None = option(
        None, "A size such as 40x30, or a drawing, in place of the blueprint's own."
    )
    units: Literal["m", "ft"] | None = option(None, "For a blueprint file that does not give them.")
    readers: tuple[Reader, ...] = option((), "Options for reading files, such as a DXF's layers.")
    strategy: Strategy | None = option(None, "Left out: `auto`, unless there are `generators`.")
    generators: tuple[Generator, ...] | None = option(
        None, "They make the layouts. Left out: the strategy's."
    )
    optimizers: tuple[Optimizer, ...] | None = option(
        None, "They improve each layout. Left out: the strategy's."
    )
    cost: Cost | None = option(
        None, "It ranks the plans, and guides the search. Left out: the strategy's."
    )
    tuners: tuple[Tuner, ...] | None = option(
        None, "They finish each layout, in order. Left out: the strategy's."
    )
    outputs: tuple[Exporter, ...] = option(
        help="Formats to write beside result.json.",
        factory=lambda: (Exporter.named("svg"), Exporter.named("convergence")),
    )
    seed: int = option(0, "The same seed gives the same plans.", minimum=0, maximum=2**63 - 1)
    count: int = option(3, "How many alternatives to return, at most.", minimum=1, maximum=50)
    time_limit: float | None = option(
        None, "Search for this many seconds. Left out: a fixed effort.", above=0, maximum=604_800
    )

    def __attrs_post_init__(self) -> None:
        if self.generators == ():
            raise InputError("there must be at least one generator", ("generators",))
        if isinstance(self.blueprint, Blueprint) and self.units:
            raise InputError("an inline blueprint gives this itself", ("units",))

    def loaded(self, context: Context | None = None) -> LayoutJob:
        """The same job with its files read in, so that it can run on any machine."""
        if not isinstance(self.blueprint, Blueprint):
            blueprint = read_blueprint(
                self.blueprint,
                boundary=self.boundary,
                units=self.units,
                readers=self.readers,
                context=context,
            )
        elif self.boundary:
            inline = Document(describe(self.blueprint), "blueprint")
            blueprint = build_blueprint(inline, self.boundary, None, self.readers, context)
        else:
            return self
        return attrs.evolve(self, blueprint=blueprint, boundary=None, units=None, readers=())

    def pipeline(self) -> GenerationStrategy:
        """Return the strategy's pipeline, with the parts that this job names put in."""
        keys = ("generators", "optimizers", "cost", "tuners")
        parts = {key: getattr(self, key) for key in keys if getattr(self, key) is not None}
        if self.generators and not self.strategy:
            return GenerationStrategy(**parts)
        strategy = self.strategy or Strategy.named("auto")
        with blaming(strategy):
            pipeline = expect(GenerationStrategy, strategy.pipeline(), strategy)
        return attrs.evolve(pipeline, **parts)

    def run(self, context: Context | None = None) -> Result:
        """Search, with the job's own seed and time limit. `context` listens and may cancel."""
        blueprint, pipeline = self.loaded(context).blueprint, self.pipeline()
        assert isinstance(blueprint, Blueprint)
        refuse_unsupported((self.strategy, self.outputs), blueprint.features)
        seeded = (context or Context()).child(seed=self.seed, time_limit=self.time_limit)
        return pipeline.run(blueprint, seeded, count=self.count)
