# DICE-2016R under a limit of 2.5 °C. No policy meets 2 °C in this model.
model: dice-2016r
set: {max_temperature: 2.5}
