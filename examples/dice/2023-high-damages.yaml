# DICE-2023 with the alternative damages. Published welfare: 6517.7377593169.
model: dice-2023
set: {damage: 0.01}
