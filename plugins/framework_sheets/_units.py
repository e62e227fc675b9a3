"""Which unit a bare number is in, and which unit the blueprint is in."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from framework.layout import Unit
from framework_sheets._cells import Warn
from framework_sheets._measurements import Measurement

_MAX_UNITLESS_SIDE = 500


@attrs.frozen
class UnitConverter:
    units: str
    """The blueprint's: m or ft."""
    bare: Unit | None
    """What a number with no unit is in. None where the file gives reason for doubt."""

    @classmethod
    def of(
        cls, measures: Sequence[Measurement], stated: Unit | None, asked: str | None, warn: Warn
    ) -> UnitConverter:
        """`stated` is the unit that the file names for itself, and `asked` is the user's."""
        if stated or asked:
            bare = stated or Unit(asked or "m")
            return cls(asked or bare.system, bare)
        systems = {measure.unit.system for measure in measures if measure.unit}
        if len(systems) > 1:
            return cls("m", None)
        system = systems.pop() if systems else "m"
        unmarked = next((measure for measure in measures if not measure.unit), None)
        if unmarked and system == "ft":
            warn(unmarked.cell.place, "numbers with no unit are read as feet, like the others")
        return cls(system, Unit(system))

    def length(self, measure: Measurement) -> float:
        unit = self._unit(measure)
        if unit.is_square:
            raise measure.cell.error(f"{measure.cell} is in {unit}, where a length belongs")
        return unit.convert(measure.value, self.units)

    def side(self, measure: Measurement) -> float:
        """A room's length or width."""
        length = self.length(measure)
        if not measure.unit and length > _MAX_UNITLESS_SIDE:
            raise measure.cell.error(
                f"a side of {length:g} {self.units} is unlikely; give the unit in the cell, or "
                "in the heading, as in 'Length (mm)'"
            )
        return length

    def area(self, measure: Measurement) -> float:
        unit = self._unit(measure)
        if not unit.is_square:
            # Where lengths are in millimetres or inches, areas are still in square metres or feet.
            if measure.unit and unit.name != unit.system:
                raise measure.cell.error(f"{measure.cell} is in {unit}, where an area belongs")
            unit = Unit(unit.system, is_square=True)
        return unit.convert(measure.value, self.units)

    def _unit(self, measure: Measurement) -> Unit:
        if unit := measure.unit or self.bare:
            return unit
        raise measure.cell.error(
            f"{measure.cell} has no unit, and the sheet has both metres and feet; give its unit, "
            "or choose one with --units"
        )
