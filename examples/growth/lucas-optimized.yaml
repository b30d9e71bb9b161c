# Lucas's equilibrium on optimized intervals, which the agent chooses as in the paper.
model: lucas
method: equilibrium
options: {grid: optimized, intervals_by: agent}
