# The regulator on optimized intervals, under the paper's normalization.
model: regulator
options: {grid: optimized, normalization: alpha0}
