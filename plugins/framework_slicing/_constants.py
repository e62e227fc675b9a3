"""Numbers that the compiled search shares with code that must load without numba."""

KEYS_PER_ROOM = 5  # one orders the room, and four shape a cut

# The parts of the circulation term.
USUAL_SHARE = 0.18  # of the floor
EXCESS_SHARE = 6.0  # for the share above the usual, since spare floor should go to rooms
FACADE_METRE = 0.05  # for outside wall that a room could have had
WALL_METRE = 0.25  # for each metre of wall round corridors, divided by the number of rooms
SEPARATE_PIECE = 0.7  # for each stretch of corridor after the first
POCKET = 1.0  # for a corridor that serves no room
