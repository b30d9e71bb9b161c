# DICE-2023 at a flat discount rate of 3%. Published welfare: 86544.6970939571.
model: dice-2023
set: {flat_rate: 0.03, elasticity: 0.001, first_capital: 370}
