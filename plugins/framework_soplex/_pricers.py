"""The pricing rules that are compiled into SoPlex."""

from typing import ClassVar

import attrs

from framework.lp import Pricer


@attrs.frozen
class SoplexPricer(Pricer):
    kernels = ("soplex",)

    code: ClassVar[int]
    """Its value in SCIP's enumeration `SCIP_Pricing`."""


@attrs.frozen
class Automatic(SoplexPricer):
    """SoPlex's own choice: Devex at first, and steepest edge if the solve goes on for long."""

    name = "auto"
    code = 1


@attrs.frozen
class Parmult(SoplexPricer):
    """Partial multiple pricing in SoPlex: the cheapest iterations, and the most."""

    name = "parmult"
    code = 3


@attrs.frozen
class SoplexDevex(SoplexPricer):
    """Devex in SoPlex: an inexpensive estimate of the steepest edge."""

    name = "devex"
    code = 6


@attrs.frozen
class QuickSteep(SoplexPricer):
    """Steepest edge in SoPlex, starting from unit norms."""

    name = "quicksteep"
    code = 5


@attrs.frozen
class Steep(SoplexPricer):
    """Steepest edge in SoPlex, starting from exact norms."""

    name = "steep"
    code = 4
