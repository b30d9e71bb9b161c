# Lucas's equilibrium on equal intervals, by the optimizer-forecaster pair.
model: lucas
method: equilibrium
options: {grid: uniform}
