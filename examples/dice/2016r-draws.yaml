# One policy for quasi-random draws of sensitivity and damages. The distributions are only illustrations.
model: dice-2016r
uncertain:
  sensitivity: lognormal(1.1, 0.26)
  damage: triangular(0.001, 0.00236, 0.005)
  draws: 8
