# What if Italy had followed EpiNet's advice, in four tiers, from 2020-10-26? The outbreak is the state and the rates
# that the real cycle fits on the day before, so "no control" means no further change in behaviour.
#   epinet simulate --scenario config/scenarios/italy-what-if.yaml
from: {config: ../italy.yaml, as_of: 2020-10-25}
days: 120
outbreak: {stochastic: true}
control: {every_days: 7, compliance: 0.9}

policy:
  hold_days: 14
  levels:
    - {name: white, factor: 1, description: No restrictions.}
    - {name: yellow, factor: 0.8, description: Masks indoors; no large gatherings.}
    - {name: orange, factor: 0.6, description: Restaurants and bars closed; work from home.}
    - {name: red, factor: 0.45, description: Stay at home except for essentials.}
