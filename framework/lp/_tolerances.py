"""How nearly an answer must hold."""

from __future__ import annotations

import attrs

from framework._options import option

LEAST, MOST = 1e-12, 1e-2  # below, rounding error alone would fail every answer


@attrs.frozen(kw_only=True)
class Tolerances:
    """The errors that verification allows. Each is relative, so none depends on units."""

    primal: float = option(
        1e-6, "By what share of its bound a row may miss it.", minimum=LEAST, maximum=MOST
    )
    dual: float = option(
        1e-7,
        "By what share of its cost a reduced cost may have the wrong sign.",
        minimum=LEAST,
        maximum=MOST,
    )
    gap: float = option(
        1e-7,
        "By what share of the objective the dual objective may differ.",
        minimum=LEAST,
        maximum=MOST,
    )
