"""Names and measures that the rules, the plugins and the result format agree on."""

OUTSIDE = "outside"
"""What doors and walls call the open air round the building."""
COURTYARD = "courtyard"
"""What walls call the open air in a hole of the outline."""
CORRIDOR = "corridor"
"""What doors, walls and measures call any corridor."""

DOOR_WIDTH = 0.75
"""Metres: the narrowest door, and the least shared wall that makes two spaces neighbours."""

TOLERANCE = 0.002
"""Metres within which two walls are one."""

ENTRANCE_REACH = 0.45
"""Metres by which the entrance door's wall may miss the blueprint's entrance point."""

BOUNDARY_SLACK = 0.1
"""Metres by which a point or a line that is given on the boundary may miss it."""

UNITS_PER_METRE = {"m": 1.0, "ft": 1 / 0.3048}
