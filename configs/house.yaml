# The open-plan house of de Vlugt (2015), by Evolutionary Treemap with the published settings.
blueprint:
  name: Open-plan house
  units: ft
  boundary: {length: 38, width: 30}   # 1,140 sq ft
  corridor: {width: 3}
  rooms:
    - {name: Living Room, length: 25, width: 20, through: true}
    - {name: Kitchen, length: 15, width: 10, through: true}
    - {name: Dining Room, length: 12, width: 10, through: true}
    - {name: Bedroom, quantity: 3, length: 10, width: 10}
    - {name: Bathroom, length: 8, width: 6}
  adjacencies:
    - {between: [Living Room, Kitchen]}
    - {between: [Kitchen, Dining Room]}
    - {between: [Living Room, Dining Room]}
    - {between: [Bedroom, Bedroom]}
    - {between: [Bedroom, Bathroom]}

generators:
  - genetic:                      # searches the order in which the rooms are laid out
      generator: rectified-treemap
      population: 500
      generations: 10
      mutation_rate: 0.08
      elite_rate: 0.01
optimizers: [subtract-fixed, spanning-tree-corridor]
cost:
  published: {c1: 1, c2: 1}       # c1 weighs the rooms' shapes, and c2 the adjacencies
tuners: [doors, windows, furniture]
outputs: [svg, convergence]
seed: 1
