# DICE-2023 under the extended Paris pledges. Published welfare: 6625.1939451619.
model: dice-2023
set: {paris: 1}
