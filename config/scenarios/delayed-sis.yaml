# Darabi and Siami's delayed SIS dynamics, on which a longer outbreak.delay_days gives a higher peak, and pulses.
# The cycle's own model has immunity and no such delay, so this also shows the loop outside its assumptions.
#   epinet simulate --scenario config/scenarios/delayed-sis.yaml
regions: {source: five-countries-regions.csv}
mobility: {source: five-countries-trips.csv}
days: 250

outbreak: {dynamics: delayed-sis, delay_days: 8, reproduction: 2.3, infectious_days: 10, infected: 0.001}
testing: {share: 0.003, bias: {form: constant, value: 10}}
model: {infectious_days: 10, immunity_days: 1, testing_bias: {form: constant, value: 10}}
policy: {trigger_incidence: 0}
