"""Numbers that the compiled search shares with code that must load without numba."""

KEYS_PER_ROOM = 5  # one orders the room, and four shape a cut

# The parts of the circulation term.
USUAL_SHARE = 0.18  # of the floor
EXCESS_SHARE = 6.0  # for the share above the usual: rooms should grow, and not the corridors
FACADE_METRE = 0.05  # for outside wall that a room could have had
WALL_METRE = 0.25  # round corridors, over the number of rooms: a flat's hall should not wind
SEPARATE_PIECE = 0.7  # for each stretch of corridor after the first
POCKET = 1.0  # for a corridor that serves no room
