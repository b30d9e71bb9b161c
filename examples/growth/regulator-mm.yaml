# The regulator on Mercenier and Michel's grid, under the paper's normalization.
model: regulator
options: {grid: mm, normalization: alpha0}
