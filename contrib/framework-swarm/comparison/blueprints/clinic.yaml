name: Clinic
boundary: {length: 18, width: 12}
rooms:
  - {name: Reception, length: 7, width: 5, through: true, daylight: true}
  - {name: Consulting Room, quantity: 5, length: 4.2, width: 3.4, daylight: true}
  - {name: Treatment Room, length: 5, width: 4}
  - {name: Laboratory, length: 4, width: 3}
  - {name: Office, length: 4, width: 3, daylight: true}
  - {name: Staff Room, length: 4.5, width: 3.2, daylight: true}
  - {name: Toilet, quantity: 2, length: 2.4, width: 2}
  - {name: Storage, length: 3, width: 2}
adjacencies:
  - {between: [Reception, Office]}
  - {between: [Reception, Toilet]}
  - {between: [Treatment Room, Laboratory]}
  - {between: [Treatment Room, Storage]}
  - {between: [Staff Room, Reception], weight: -1}
