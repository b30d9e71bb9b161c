# DICE-2023 under current policy. Published welfare: 6539.7828228821.
model: dice-2023
set: {baseline: 1}
