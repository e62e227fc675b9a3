name: Office floor
boundary: {length: 24, width: 15}
rooms:
  - {name: Reception, length: 6, width: 5, through: true}
  - {name: Office, quantity: 9, length: 4, width: 3.2, daylight: true}
  - {name: Team Office, quantity: 2, length: 7, width: 5, daylight: true}
  - {name: Meeting Room, quantity: 2, length: 5.5, width: 4}
  - {name: Kitchen, length: 4, width: 3}
  - {name: Server Room, length: 3, width: 2.5}
  - {name: Toilet, quantity: 2, length: 3, width: 2.4}
adjacencies:
  - {between: [Reception, Meeting Room]}
  - {between: [Kitchen, Toilet]}
  - {between: [Team Office, Meeting Room]}
  - {between: [Server Room, Kitchen], weight: -1}
