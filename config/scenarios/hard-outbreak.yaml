# An outbreak that is as awkward as a real one: transmission drifts, a variant arrives, reports have a weekly rhythm and no tests,
# and people make 80% of each cut that the record claims. docs/simulation.md runs the same on Germany's commuting network.
#   epinet simulate --scenario config/scenarios/hard-outbreak.yaml
regions: {source: ../italy-regions.csv}
days: 210

outbreak:
  reproduction: {from: 1.2, to: 1.45}
  generation_days: 5
  generation_deviation_days: 2
  infected: 0.0001   # 2 new infections a day in 100,000
  stochastic: true
  drift: {common: 0.012, own: 0.012, own_kept: 0.97}
  variant: {day: 105, gain: 0.35, scale_days: 7}

testing:
  ascertainment: 0.3
  delay_days: 7
  delay_spread_days: 3
  weekdays: [0.75, 1.15, 1.25, 1.2, 1.15, 0.9, 0.6]
  noise: 0.1

control: {start_day: 42, every_days: 7, compliance: 0.8}

model: {generation_days: 5, generation_deviation_days: 2, delay_days: 7, delay_deviation_days: 3}
policy: {trigger_incidence: 0}   # a growth of 0.99 is an R of 0.95
