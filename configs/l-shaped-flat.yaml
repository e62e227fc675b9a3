# An L-shaped flat with an en-suite bathroom, by the default strategy.
blueprint:
  name: L-shaped flat
  boundary:
    polygon: [[0, 0], [13, 0], [13, 6], [8, 6], [8, 10.5], [0, 10.5]]
  entrance: [10, 6]
  corridor: {width: 1.1}
  rooms:
    - {name: Living Room, length: 6.5, width: 4.5, through: true, daylight: true}
    - {name: Kitchen, length: 4, width: 3, via: [Living Room], daylight: true}
    - {name: Main Bedroom, length: 4.5, width: 3.7, daylight: true}
    - {name: Bedroom, length: 4, width: 3.2, daylight: true}
    - {name: Study, length: 3.2, width: 3, daylight: true}
    - {name: Bathroom, length: 3, width: 2.1, min_width: 1.8}
    - {name: En-suite, length: 2.6, width: 1.9, via: [Main Bedroom]}
    - {name: Storage, length: 2, width: 1.5}
  adjacencies:
    - {between: [Living Room, Kitchen], weight: 2}
    - {between: [Main Bedroom, En-suite], weight: 2}
    - {between: [Bedroom, Bathroom]}
    - {between: [Main Bedroom, Kitchen], weight: -1}
seed: 1
