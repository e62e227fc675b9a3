# The swarm searches the keys of any keyed generator. Left out, that is `slicing`.
generators:
  - swarm: {particles: 12, steps: 10}

blueprint:
  name: Small office
  boundary: {length: 12, width: 8}
  rooms:
    - {name: Reception, length: 5, width: 4, through: true, daylight: true}
    - {name: Office, quantity: 3, length: 4, width: 3, daylight: true}
    - {name: Meeting Room, length: 5, width: 3.5}
    - {name: Toilet, length: 2.5, width: 2}
  adjacencies:
    - {between: [Reception, Meeting Room]}
