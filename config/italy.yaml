# Italy's regions, from the Civil Protection Department's daily feed (pcm-dpc/COVID-19, CC BY 4.0).
#   epinet run --config config/italy.yaml --as-of 2020-10-25
name: italy
schedule: {cron: "0 30 18 * * ?", time_zone: Europe/Rome}

# Populations are ISTAT's for 2020-01-01 and coordinates are the capitals'. With no `mobility` table,
# mixing between regions is assumed from these by a gravity law.
regions: {source: italy-regions.csv}

feeds:
  - source: https://raw.githubusercontent.com/pcm-dpc/COVID-19/master/dati-regioni/dpc-covid19-ita-regioni.csv
    counts: cumulative
    columns:
      date: data
      region: denominazione_regione
      tests: tamponi
      confirmed: totale_casi
      recovered: dimessi_guariti
      deaths: deceduti

model:
  immunity_days: 270   # the feed runs for years, and people were infected more than once
