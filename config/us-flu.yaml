# Weekly hospital admissions with influenza in the US states, from CDC's FluSight hub (cdcepi/FluSight-forecast-hub, MIT).
#   epinet run --config config/us-flu.yaml
name: us-flu

# The file gains a week on Wednesdays in the season. Each fetch is kept, and teaches the correction for late reports.
schedule: {cron: "0 0 17 ? * WED", time_zone: America/New_York}

# FIPS codes, and the populations of the 2020 census.
regions: {source: us-flu-regions.csv}
ignore_regions: [US]

feeds:
  - source: https://raw.githubusercontent.com/cdcepi/FluSight-forecast-hub/main/target-data/target-hospital-admissions.csv
    counts: new
    columns: {date: date, region: location, confirmed: value}

model: {disease: influenza, signal: admissions}
policy: {goal: monitor}

# Writes hub.csv as FluSight takes it: its reference date is the Saturday after the data, and that week is horizon 0.
hub: {target: wk inc flu hosp, total_location: US, reference_days_after: 7, first_horizon: 0}
