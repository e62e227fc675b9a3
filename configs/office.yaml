# The small office of de Vlugt (2015), by Evolutionary Treemap with the published settings.
blueprint:
  name: Small office
  units: ft
  boundary: {length: 27, width: 18}
  corridor: {width: 3.5}
  rooms:
    - {name: Reception, length: 12, width: 10, through: true}
    - {name: Office, quantity: 3, length: 7, width: 5}
    - {name: Bathroom, length: 8, width: 6}
  adjacencies:
    - {between: [Reception, Bathroom]}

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
