"""Which checks apply to which extension point, and the ways to run them."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from unittest import SkipTest

from hypothesis import strategies as st

from framework import Component, lp
from framework.layout import (
    Cost,
    Driver,
    Exporter,
    Generator,
    KeyedGenerator,
    Optimizer,
    Reader,
    Strategy,
    Tuner,
)
from framework.testing import _common_rules as common
from framework.testing import _layout_rules as layout_rules
from framework.testing import _lp_rules as lp_rules
from framework.testing import _search_rules as search
from framework.testing._check import Check


def _once(_: Component) -> st.SearchStrategy[None]:
    return st.none()


_SEARCHES = (Strategy, Generator, Optimizer)
_SOLVERS = (lp.LPKernel, lp.Pricer, lp.Device)

# Stopping comes early: if that fails, `framework check` does not wait on the checks after it.
CATALOGUE: tuple[tuple[Check, type | tuple[type, ...]], ...] = (
    (Check(common.is_well_declared, _once), Component),
    (Check(common.survives_pickling, _once), Component),
    (Check(common.stops_when_asked), _SEARCHES),
    (Check(search.finds_a_plan, search.plain_blueprints), Strategy),
    (Check(search.tiles_the_floor), Generator),
    (Check(search.decodes_any_keys), KeyedGenerator),
    (Check(search.fast_path_agrees), KeyedGenerator),
    (Check(search.searches_until_the_deadline, search.key_counts), Driver),
    (Check(layout_rules.keeps_the_hard_rules), Optimizer),
    (Check(layout_rules.gives_finite_terms), Cost),
    (Check(layout_rules.offers_sound_aims), Cost),
    (Check(layout_rules.adds_only_what_fits), Tuner),
    (Check(layout_rules.finishes_when_cancelled), Tuner),
    (Check(layout_rules.names_its_suffixes, _once), Reader),
    (Check(layout_rules.refuses_bad_files), Reader),
    (Check(layout_rules.writes_sound_files), Exporter),
    (Check(lp_rules.stops_solving_when_asked, _once), lp.LPKernel),
    (Check(lp_rules.chooses_a_candidate, lp_rules.pricing_cases), lp.DictionaryPricer),
    (Check(lp_rules.pivots_as_numpy_does, lp_rules.pivot_cases), lp.Device),
    (Check(lp_rules.answers_rightly), _SOLVERS),
    (Check(lp_rules.built_in_pricers_agree), lp.Device),
    (Check(lp_rules.resumes_from_its_basis), lp.LPKernel),
    (Check(lp_rules.solves_side_by_side, lp_rules.program_sets), lp.LPKernel),
    (Check(lp_rules.answers_alike_with_seed), _SOLVERS),
    (Check(common.repeats_with_seed), (*_SEARCHES, Cost, Tuner, Reader)),
    (Check(common.leaves_input_alone), (*_SEARCHES, Cost, Tuner, Exporter, *_SOLVERS)),
)


def checks_for(component: Component) -> list[Check]:
    """The checks that apply to this component."""
    if not isinstance(component, Component):
        raise TypeError(f"expected a component such as MyGenerator(), not {component!r}")
    return [check for check, interfaces in CATALOGUE if isinstance(component, interfaces)]


def check_component(component: Component) -> None:
    """Run every check, with no need of pytest. The first failure raises ConformanceError."""
    for check in checks_for(component):
        with suppress(SkipTest):
            check(component)


def parametrize_with_checks(components: Iterable[Component]) -> Any:
    """Return a pytest decorator that makes one test of each component and check.

    >>> @parametrize_with_checks([Cost.named("brief")])
    ... def test_conformance(component, check):
    ...     check(component)
    """
    import pytest

    pairs = [
        pytest.param(component, check, id=f"{component.kind}-{_name(component)}-{check.name}")
        for component in components
        for check in checks_for(component)
    ]
    return pytest.mark.parametrize(("component", "check"), pairs)


def _name(component: Component) -> str:
    return getattr(component, "name", type(component).__name__)
