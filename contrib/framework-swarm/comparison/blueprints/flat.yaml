name: L-shaped flat
boundary: {polygon: [[0, 0], [13, 0], [13, 6], [9, 6], [9, 9], [0, 9]]}
rooms:
  - {name: Living Room, length: 6, width: 4.5, through: true, daylight: true}
  - {name: Kitchen, length: 4, width: 3, daylight: true}
  - {name: Bedroom, quantity: 3, length: 4, width: 3.2, daylight: true}
  - {name: Bathroom, length: 2.8, width: 2.2}
  - {name: Storage, length: 2, width: 1.8}
adjacencies:
  - {between: [Living Room, Kitchen]}
  - {between: [Bedroom, Bathroom]}
  - {between: [Kitchen, Storage]}
