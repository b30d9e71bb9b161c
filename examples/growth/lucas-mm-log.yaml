# Lucas's equilibrium on the logarithmic grid, by the optimizer-forecaster pair.
model: lucas
method: equilibrium
options: {grid: mm-log}
