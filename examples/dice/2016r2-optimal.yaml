# The revision R2, as in its GAMS output in MimiDICE2016R2.jl. Published welfare: 4520.557774.
model: dice-2016r
set: {damage: 0.00227}
