# DICE-2023 with optimal policy. Published welfare: 6659.4768547209.
model: dice-2023
