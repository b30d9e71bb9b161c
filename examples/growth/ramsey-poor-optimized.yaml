# Ramsey growth from k = 0.01 on optimized intervals, under the paper's normalization.
model: ramsey
set: {k0: 0.01}
options: {grid: optimized, normalization: alpha0}
