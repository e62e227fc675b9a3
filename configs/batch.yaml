# Two briefs, two strategies and two seeds: eight jobs, and one summary.csv.
# Run it again, and only what is unfinished or has changed is done.
blueprint: [inputs/clinic.csv, inputs/flat.csv]     # or a glob, such as inputs/*.csv
seed: [1, 2]
vary:
  strategy: [auto, evolutionary-treemap]
count: 1
outputs: [svg]
# scheduler: tcp://head-node:8786                   # left out: this machine's cores
