# Ramsey growth from k = 2.4 on equal intervals, under the paper's normalization.
model: ramsey
options: {grid: uniform, normalization: alpha0}
