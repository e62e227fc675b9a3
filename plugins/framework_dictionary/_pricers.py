"""The bundled pricing rules."""

import attrs
import numpy as np

from framework.lp import Candidates, DictionaryPricer


@attrs.frozen
class Dantzig(DictionaryPricer):
    """The largest gain per unit of the variable: the textbook rule."""

    name = "dantzig"

    def choose(self, candidates: Candidates) -> int:
        return int(candidates.gains.argmax())


@attrs.frozen
class Devex(DictionaryPricer):
    """The largest gain per unit of distance moved, by the Devex estimate of each edge's length."""

    name = "devex"

    def choose(self, candidates: Candidates) -> int:
        return int((candidates.gains**2 / candidates.weights).argmax())


@attrs.frozen
class Steepest(Devex):
    """Steepest edge, with the lengths estimated from random projections: the fewest iterations.

    Exact lengths would take a pass over the dictionary at every pivot, which delaying is to avoid.
    """

    name = "steepest"
    steepest_edge = True


@attrs.frozen
class Bland(DictionaryPricer):
    """The first variable that gains anything. It takes many more iterations than the others."""

    name = "bland"

    def choose(self, candidates: Candidates) -> int:
        eligible = np.flatnonzero(candidates.gains)
        return int(eligible[candidates.variables[eligible].argmin()])
