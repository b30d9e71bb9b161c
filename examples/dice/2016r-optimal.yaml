# DICE-2016R with optimal policy. Published welfare: 4517.3146811528.
model: dice-2016r
