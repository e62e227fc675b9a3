generators:
  - annealing: {generator: rectified-treemap}
optimizers: [subtract-fixed, spanning-tree-corridor]
