"""Every bundled component passes the checks that third parties' must."""

import pytest

from framework import Component, InputError, Registry, lp, structure
from framework.testing import parametrize_with_checks

REGISTRY = Registry.installed()
BUNDLED = [
    structure(cls.name, cls)
    for cls in REGISTRY.components(Component)
    if REGISTRY.distribution(cls) == "blueprint-framework" and not cls.unavailable()
]


@pytest.mark.slow
@parametrize_with_checks(BUNDLED)
def test_a_bundled_component_conforms(component, check, tmp_path):
    if isinstance(component, lp.Device):
        try:
            component.hardware()
        except InputError as absence:
            pytest.skip(str(absence))
    check(component, examples=6, out=tmp_path)
