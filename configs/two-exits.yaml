# A clinic wing with a second exit and short dead ends, by the corridor search.
blueprint:
  name: Clinic wing
  boundary: {length: 20, width: 9.5}
  entrance: [0, 4.75]
  corridor: {width: 1.5}
  rooms:
    - {name: Waiting Room, length: 6, width: 4}
    - {name: Consulting Room, quantity: 5, length: 4.5, width: 4}
    - {name: Staff Room, length: 5, width: 4}
    - {name: Toilet, length: 4, width: 2.5}
    - {name: Store, length: 4, width: 2.5}
  adjacencies:
    - {between: [Waiting Room, Toilet]}
    - {between: [Staff Room, Store]}

generators:
  - genetic: {generator: rectified-treemap, population: 20, generations: 5}
optimizers:
  - corridor-search: {exits: 2, dead_end: 6}   # takes the corridor to a second outside wall
cost: published
tuners:
  - doors: {exits: 2}                          # puts the door there
  - windows
  - furniture
seed: 1
