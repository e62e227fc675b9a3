# A flat from a plain brief. Each room's name says what it is for.
blueprint:
  name: Corner flat
  boundary: 10.5 x 8.4
  party_walls: [north, east]
  entrance: north
  rooms:
    - {name: Living Room, area: 28}
    - {name: Kitchen, area: 9}
    - {name: Main Bedroom, area: 16}
    - {name: Bedroom, area: 13}
    - {name: Bathroom, area: 6}
    - {name: WC, area: 2.5}
    - {name: Store, area: 3}
