# The regulator on equal intervals, under the paper's normalization.
model: regulator
options: {grid: uniform, normalization: alpha0}
