# Written by Turnpike. To repeat the run: turnpike run job.yaml
format: 1
name: judge
model: model.model
data: model.csv
method: auto
seed: 1
islands: 1
placement: auto
