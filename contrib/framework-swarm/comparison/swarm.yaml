generators:
  - swarm: {generator: rectified-treemap}
optimizers: [subtract-fixed, spanning-tree-corridor]
