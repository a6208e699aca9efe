name: outbreak
regions: {source: regions.csv}
mobility: {source: mobility.csv, away_share: 0.3}
start: 2021-01-01
days: 45
seed: 2
outbreak:
  reproduction: {from: 1.3, to: 1.5}
  infectious_days: 5
  infected: 0.001
  regions: [{region: East, reproduction: 1.2, infectious_days: 6, infected: 0.002}]
  links: [{from: North, to: South, rate: 0.001}]
  stochastic: true
  latent_days: 2
  immunity_days: 200
  dynamics: sir
  delay_days:
testing: {share: 0.003, count: , bias: {form: coverage, value: 9, exponent: 0.5}, delay_days: 5, delay_spread_days: 1, start_day: 1}
control: {start_day: 28, every_days: 7, compliance: 0.9, withdraw_day: 42}
model: {delay_days: 5}
policy: {trigger_incidence: 0}
