# The outline, a riser and a column from a survey drawing: in millimetres, turned off the axes,
# far from the origin and with a bowed wall. plan-1.dxf drops back onto it. Needs the `cad` extra.
blueprint: inputs/flat.csv
boundary: inputs/survey.dxf
readers:
  - dxf: {outline: A-WALL-EXTR}     # S-COLS and A-SHAFT are known as fixed by their names
outputs: [svg, dxf]
seed: 1
