# DICE-2023 under a limit of 2 °C. Published welfare: 6647.1152140550.
model: dice-2023
set: {max_temperature: 2}
