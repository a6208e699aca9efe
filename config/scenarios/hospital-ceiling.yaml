# The hard outbreak with hospitals, planned against a ceiling of 30 beds in 100,000. docs/simulation.md runs the same on Germany's
# commuting network.
#   epinet simulate --scenario config/scenarios/hospital-ceiling.yaml
regions: {source: ../italy-regions.csv}
days: 210

outbreak:
  reproduction: {from: 1.2, to: 1.45}
  generation_days: 5
  generation_deviation_days: 2
  infected: 0.0003   # 6 new infections a day in 100,000
  stochastic: true
  drift: {common: 0.012, own: 0.012, own_kept: 0.97}
  variant: {day: 105, gain: 0.35, scale_days: 7}

hospitals: {admitted: 0.02, delay_days: 11, delay_spread_days: 4, stay_days: 10}

testing:
  ascertainment: 0.3
  delay_days: 7
  delay_spread_days: 3
  weekdays: [0.75, 1.15, 1.25, 1.2, 1.15, 0.9, 0.6]
  noise: 0.1

control: {start_day: 28, every_days: 7, compliance: 0.8}

model: {generation_days: 5, generation_deviation_days: 2, delay_days: 7, delay_deviation_days: 3}
policy:
  goal: ceiling
  ceiling: {measure: occupancy, per_100k: 30}
  trigger_incidence: 0
