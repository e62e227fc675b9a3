# The medium office of de Vlugt (2015), by Evolutionary Treemap with the published settings.
# The boundary, the numbers of offices and the bathroom's width are our own choice.
blueprint:
  name: Medium office
  units: ft
  boundary: {length: 48, width: 32}
  corridor: {width: 3.5}
  rooms:
    - {name: Reception, length: 12, width: 10, through: true}
    - {name: Office, quantity: 4, length: 10, width: 7}
    - {name: Large Office, quantity: 2, length: 10, width: 10}
    - {name: Conference Room, quantity: 2, length: 14, width: 10}
    - {name: Lunch Room, length: 13, width: 10}
    - {name: Kitchen, length: 10, width: 7, via: [Lunch Room]}
    - {name: Bathroom, length: 10, width: 7}
    - {name: Server Room, length: 6, width: 6}
  adjacencies:
    - {between: [Kitchen, Lunch Room]}
    - {between: [Reception, Bathroom]}
    - {between: [Conference Room, Bathroom]}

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
