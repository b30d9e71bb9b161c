# Ramsey growth from k = 2.4 on Mercenier and Michel's grid, under the paper's normalization.
model: ramsey
options: {grid: mm, normalization: alpha0}
