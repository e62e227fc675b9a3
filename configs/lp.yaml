# The least costly way to supply three building sites. `auto` chooses the solvers.
model: inputs/precast.lp
