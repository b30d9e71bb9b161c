# The sensitivity is low or high, and which becomes known in 2045.
model: dice-1994
uncertain:
  rows:
    - {sensitivity: 2.5, weight: 0.6}
    - {sensitivity: 4.5, weight: 0.4}
  learning: 2045
