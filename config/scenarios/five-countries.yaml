# The study of Hota et al., section 6: five countries, an outbreak that starts in Italy, 5,000 tests a day in each,
# a limit of 1.02 and then 0.95, and measures that end too early. The paper gives no rates or trips, so these are ours.
#   epinet simulate --scenario config/scenarios/five-countries.yaml
regions: {source: five-countries-regions.csv}
mobility: {source: five-countries-trips.csv}
start: 2021-01-01
days: 400

outbreak:
  reproduction: 2
  infectious_days: 10
  infected: 0
  regions: [{region: IT, infected: 0.001}]

testing: {count: 5000, bias: {form: constant, value: 100}, delay_days: 5, start_day: 10}
control: {start_day: 35, every_days: 7, withdraw_day: 200}

model: {infectious_days: 10, testing_bias: {form: constant, value: 100}}
policy:
  max_growth: [{from: 2021-01-01, value: 1.02}, {from: 2021-04-11, value: 0.95}]
  contact_floor: 0.2
  recovery_boost: 0.5
  cost_weights: uniform
  trigger_incidence: 0
  link_budget: 0   # the paper closes no links
