# An office floor around a service core, with columns, and a meeting room pinned to its corner.
blueprint:
  name: Floor around a core
  boundary: {length: 26, width: 18}
  entrance: [13, 0]
  corridor: {width: 1.5}
  fixed:
    - {name: Core, polygon: [[10, 6.5], [16, 6.5], [16, 11.5], [10, 11.5]]}
    - {name: Column, polygon: [[4.8, 8.8], [5.2, 8.8], [5.2, 9.2], [4.8, 9.2]]}
    - {name: Column, polygon: [[20.8, 8.8], [21.2, 8.8], [21.2, 9.2], [20.8, 9.2]]}
  rooms:
    - {name: Reception, length: 7, width: 5, through: true}
    - {name: Open Office, length: 11, width: 6.5, daylight: true}
    - {name: Office, quantity: 6, length: 5, width: 3.4, daylight: true}
    - {name: Boardroom, pinned: [[19, 13], [26, 13], [26, 18], [19, 18]], daylight: true}
    - {name: Meeting, quantity: 2, length: 5, width: 4}
    - {name: Kitchen, length: 5, width: 4}
    - {name: Toilet, quantity: 2, length: 3, width: 2.2}
    - {name: Server Room, length: 3.5, width: 3}
    - {name: Storage, length: 3.5, width: 2.5}
  adjacencies:
    - {between: [Toilet, Core], weight: 2}
    - {between: [Toilet, Toilet]}
    - {between: [Server Room, Core]}
    - {between: [Reception, Meeting]}
    - {between: [Kitchen, Open Office]}
    - {between: [Kitchen, Boardroom], weight: -1}
seed: 1
