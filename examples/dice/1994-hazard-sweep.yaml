# The social cost of carbon and the chance of a collapse, against the damage that it would do.
model: dice-1994-hazard
sweep: {theta3: [0, 0.015, 0.03, 0.06]}
