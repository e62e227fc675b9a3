"""What each shortcoming costs, shared by the `brief` cost and the search that minimises it."""

AREA = 1.8
ASPECT = 1.5
FILL = 3.5
ADJACENCY = 1.2
DAYLIGHT = 2.5
STACKING = 0.8
RECEPTION = 1.5
CIRCULATION = 0.6
WASTE = 10.0
BENDS = 0.05
TIDINESS = 0.1

RECEPTION_REACH = 5.0  # metres from the entrance at which a reception pays half its weight

# The parts of the circulation term, beside the corridors' share of the floor for each room.
USUAL_SHARE = 0.2
EXCESS_SHARE = 6.0  # for the share above the usual: rooms should grow, and not the halls
FACADE_METRE = 0.05  # for outside wall that a room could have had
POCKET = 1.0  # for a hall that serves no room
