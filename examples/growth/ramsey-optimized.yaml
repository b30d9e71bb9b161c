# Ramsey growth from k = 2.4 on optimized intervals, under the paper's normalization.
model: ramsey
options: {grid: optimized, normalization: alpha0}
