name: Bungalow
boundary: {length: 15, width: 10}
entrance: [7, 0]
rooms:
  - {name: Living Room, length: 6.5, width: 5, through: true, daylight: true}
  - {name: Dining Room, length: 4, width: 3.5, through: true}
  - {name: Kitchen, length: 4.5, width: 3, daylight: true}
  - {name: Bedroom, quantity: 3, length: 4, width: 3.5, daylight: true}
  - {name: Study, length: 3, width: 2.8, daylight: true}
  - {name: Bathroom, quantity: 2, length: 2.8, width: 2.2}
  - {name: Laundry, length: 2.5, width: 2, via: [Kitchen]}
adjacencies:
  - {between: [Living Room, Dining Room]}
  - {between: [Dining Room, Kitchen]}
  - {between: [Kitchen, Laundry]}
  - {between: [Bedroom, Bathroom]}
  - {between: [Study, Living Room], weight: -1}
