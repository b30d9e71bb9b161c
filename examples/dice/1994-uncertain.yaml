# One policy for five climate sensitivities, and what knowing the true one would be worth.
model: dice-1994
uncertain:
  sensitivity: [2.2, 3.0, 3.6, 4.2, 5.0]
  perfect_information: true
