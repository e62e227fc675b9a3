# A town house. The search places the stair, and keeps the wet rooms over each other.
blueprint:
  name: Town house
  boundary: {length: 10, width: 7.5}
  entrance: [5, 0]
  cores:
    - {name: Stair, length: 3.6, width: 2.1}
  floors:
    - name: Ground floor
      rooms:
        - {name: Living Room, length: 6, width: 4.5, through: true, daylight: true}
        - {name: Kitchen, length: 4, width: 3, through: true, daylight: true}
        - {name: Dining Room, length: 4, width: 3.2, through: true, daylight: true}
        - {name: WC, length: 2, width: 1.4}
        - {name: Laundry, length: 2.2, width: 1.8, via: [Kitchen]}
      adjacencies:
        - {between: [Kitchen, Dining Room], weight: 2}
        - {between: [Dining Room, Living Room]}
    - name: First floor
      rooms:
        - {name: Bedroom, quantity: 3, length: 4.2, width: 3.4, daylight: true}
        - {name: Bathroom, length: 3, width: 2.4}
        - {name: Study, length: 3, width: 2.6, daylight: true}
    - name: Second floor
      rooms:
        - {name: Main Bedroom, length: 5.5, width: 4.2, daylight: true}
        - {name: En-suite, length: 3.2, width: 2.5, via: [Main Bedroom]}
        - {name: Closet, length: 3, width: 2, via: [Main Bedroom]}
        - {name: Office, length: 5, width: 4, daylight: true}
      adjacencies:
        - {between: [Main Bedroom, En-suite], weight: 2}
        - {between: [Main Bedroom, Closet]}
seed: 1
