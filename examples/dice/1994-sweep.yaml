# One optimization for each rate of time preference.
model: dice-1994
sweep: {time_preference: [0.01, 0.02, 0.03]}
