"""The default strategy."""

import attrs

from framework.layout import GenerationStrategy, Optimizer, Strategy, Tuner
from framework_slicing._generator import Slicing, effort_option


@attrs.frozen
class Auto(Strategy):
    """The best that there is: any outline, planned circulation, doors, windows and furniture."""

    name = "auto"

    effort: float = effort_option()

    def pipeline(self) -> GenerationStrategy:
        return GenerationStrategy(
            generators=(Slicing(self.effort),),
            optimizers=(Optimizer.named("wall-fitting"),),
            tuners=tuple(map(Tuner.named, ("doors", "numbering", "windows", "furniture"))),
        )
