model: example.lp
kernel:
  glpk: {method: dual}
