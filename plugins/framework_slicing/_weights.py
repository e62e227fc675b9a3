"""What each shortcoming costs, shared by the `brief` cost and the search that minimises it."""

AREA = 1.5
ASPECT = 1.0
FILL = 3.0
ADJACENCY = 1.0
DAYLIGHT = 2.0
STACKING = 0.5
CIRCULATION = 0.5
WASTE = 3.0
TIDINESS = 0.03

USUAL_CIRCULATION = 0.2
"""The share of a floor above which circulation costs much more."""
EXCESS_CIRCULATION = 6.0
