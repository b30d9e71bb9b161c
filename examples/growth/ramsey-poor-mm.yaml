# Ramsey growth from k = 0.01 on Mercenier and Michel's grid, under the paper's normalization.
model: ramsey
set: {k0: 0.01}
options: {grid: mm, normalization: alpha0}
