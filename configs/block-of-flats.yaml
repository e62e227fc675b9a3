# Five like floors of six flats each. Every flat is self-contained, behind one front door.
blueprint:
  name: Block of flats
  boundary: 34 x 14.5
  entrance: south
  escape: {exits: 2}
  cores:
    - {name: Stair, quantity: 2, length: 5, width: 2.6}
    - {name: Lift, length: 2, width: 2}
  floors:
    - quantity: 5
      zones:
        - {name: Two-bed, kind: dwelling, quantity: 4}
        - {name: One-bed, kind: dwelling, quantity: 2}
      rooms:
        - {name: Living Room, area: 25, zone: Two-bed}
        - {name: Kitchen, area: 8, zone: Two-bed}
        - {name: Bedroom, quantity: 2, area: 13, zone: Two-bed}
        - {name: Bathroom, area: 5.5, zone: Two-bed}
        - {name: Living Room, area: 23, zone: One-bed}
        - {name: Kitchen, area: 7, zone: One-bed}
        - {name: Bedroom, area: 13, zone: One-bed}
        - {name: Bathroom, area: 5, zone: One-bed}
count: 1
