# A village school in three departments. No outline is given, so one is chosen for daylight.
blueprint:
  name: Village school
  escape: {exits: 2, max_walk: 35}
  zones: [{name: Learning}, {name: Community}, {name: Administration}]
  rooms:
    - {name: Classroom, quantity: 8, area: 58, zone: Learning}
    - {name: Reading Room, area: 32, zone: Learning}
    - {name: Pupil Toilets, quantity: 2, area: 18, zone: Learning}
    - {name: Dining Room, area: 110, zone: Community}
    - {name: Kitchen, area: 36, opens_to: Dining Room, outside_door: true, zone: Community}
    - {name: Chair Store, area: 14, via: Dining Room, zone: Community}
    - {name: Entrance Hall, area: 24, zone: Administration}
    - {name: Office, quantity: 2, area: 16, zone: Administration}
    - {name: Staff Room, area: 30, zone: Administration}
    - {name: Boiler Room, area: 16}
count: 1
