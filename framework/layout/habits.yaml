# What a room of each kind wants, where its brief does not say. Lengths are in metres, between the
# centre lines of walls. To change a habit, put its line under `habits:` in a blueprint.

living:
  daylight: true
  frontage: 2.6
  corner: true
  through: main
  width: 3.4
  proportion: 1.8
  fill: 0.78
  next_to: [dining, kitchen]
  away_from: [bathroom, toilet]
dining:
  daylight: true
  frontage: 2.0
  through: main
  width: 2.7
  proportion: 1.8
  fill: 0.85
  next_to: [kitchen]
  front_door: 4
kitchen:
  daylight: true
  frontage: 1.4
  borrows_light: [living, dining]
  width: 1.9
  proportion: 2.2
  near_hall: true
  outside_door_side: back
bedroom:
  daylight: true
  frontage: 2.0
  depth: 4.0
  width: 2.7
  proportion: 1.8
  opens_from: [hall]
  near: [bathroom]
bathroom:
  width: 1.55
  proportion: 1.9
  opens_from: [hall, reception]
  private: true
  next_to: [bathroom, toilet, kitchen, laundry]
toilet:
  width: 1.0
  proportion: 2.2
  opens_from: [hall, reception]
  private: true
  next_to: [bathroom, toilet, kitchen, laundry]
laundry: {width: 1.5, proportion: 2.2, opens_from: [hall, kitchen], outside_door_side: back}
storage: {proportion: 2.8, opens_from: [hall], outside_door_side: back}
hall: {through: true, width: 1.2, proportion: 3.0, fill: 0.75, front_door: 3}
garage:
  width: 2.9
  proportion: 2.2
  opens_from: [hall, laundry, kitchen]
  outside_door: 2.4
  depth: 4.8
  outside_door_side: street
balcony:
  daylight: true
  frontage: 2.2
  width: 1.3
  proportion: 4.0
  opens_from: [living, dining, bedroom, kitchen]

reception: {through: true, width: 2.4, proportion: 2.0, fill: 0.85, front_door: 2}
office: {daylight: true, frontage: 1.8, width: 2.4, proportion: 1.8}
meeting: {width: 2.8, proportion: 1.8}
classroom: {daylight: true, frontage: 4.0, width: 5.0, proportion: 1.5}
clinical: {width: 2.2, proportion: 1.7, opens_from: [hall]}
staff: {daylight: true, frontage: 1.8, width: 2.6, proportion: 1.8, opens_from: [hall]}
plant: {proportion: 2.5, outside_door_side: back}
stair: {width: 1.8, proportion: 3.5}  # two flights, so that one hall stands over the other

# These go by the room's name, and add to the habits of its kind.
ensuite: {opens_from: [bedroom]}
wardrobe: {opens_from: [bedroom], private: true}
pantry: {opens_from: [kitchen]}
entry: {front_door: 1}
