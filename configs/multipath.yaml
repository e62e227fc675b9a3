# A race spelled out: one thread for each path, and the first verified answer wins.
model: inputs/rebar.mps      # or a glob, such as models/*.mps.gz
time_limit: 60
kernel:
  multipath:
    paths:
      - soplex: {pricer: steep}
      - soplex: {pricer: devex, method: primal}
      - highs
      - highs: {method: ipm}
