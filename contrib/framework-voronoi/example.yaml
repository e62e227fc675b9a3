# Alone, as `generators: [voronoi]`, it takes the first valid plans of random sites.
generators:
  - annealing:
      generator: {voronoi: {relaxations: 2}}
      steps: 20

blueprint:
  name: Pavilion
  boundary: {polygon: [[3, 0], [11, 0], [14, 5], [11, 10], [3, 10], [0, 5]]}
  entrance: [7, 0]
  rooms:
    - {name: Gallery, area: 34, through: true, daylight: true}
    - {name: Studio, quantity: 2, area: 16, daylight: true}
    - {name: Cafe, area: 20, daylight: true}
    - {name: Toilet, area: 6}
  adjacencies:
    - {between: [Gallery, Cafe]}
