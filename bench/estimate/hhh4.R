#!/usr/bin/env Rscript
# Times hhh4 and EpiNet on the origins of Italy's backtest, and has EpiNet score both.
# Needs Debian's r-cran-surveillance.
#   bench/estimate/hhh4.R EPINET [DATA]
suppressMessages(library(surveillance))
arguments <- commandArgs(trailingOnly = TRUE)
epinet <- arguments[1]
data <- file.path(if (length(arguments) > 1) arguments[2] else "../shared/data", "italy")
origins <- seq(as.Date("2020-08-01"), as.Date("2021-06-12"), by = 7)
probabilities <- c(0.01, 0.025, seq(0.05, 0.95, by = 0.05), 0.975, 0.99)
fitted_weeks <- 1 # Longer windows score worse.
paths <- 1000
set.seed(1)

regions <- read.csv(file.path(data, "regions.csv"))
feed <- read.csv(file.path(data, "feed.csv"))
totals <- tapply(feed$totale_casi, list(as.character(as.Date(feed$data)), feed$denominazione_regione), sum)[, regions$region]
mobility <- read.csv(file.path(data, "mobility.csv"))
trips <- unclass(xtabs(trips ~ factor(origin, regions$region) + factor(destination, regions$region), mobility))
trips <- matrix(trips + t(trips), nrow(regions), dimnames = list(regions$region, regions$region))

# Weekly counts: a region's own last week, its neighbours' by their trips, and a constant share of its people.
fit <- function(origin) {
  weeks <- pmax(diff(totals[as.character(origin - 7 * ((fitted_weeks + 1):0)), ]), 0)
  counts <- sts(rbind(weeks, matrix(NA, 2, ncol(weeks))), population = regions$population / sum(regions$population))
  hhh4(counts, list(
    ar = list(f = ~1), ne = list(f = ~1, weights = trips / pmax(1, rowSums(trips))), end = list(f = ~1, offset = population(counts)),
    family = "NegBin1", subset = 2:nrow(weeks)
  ))
}

forecast <- function(model, origin) {
  last <- fitted_weeks + 1
  model$convergence <- TRUE
  simulated <- simulate(model, nsim = paths, y.start = observed(model$stsObj)[last, ], subset = last + 1:2, simplify = TRUE)
  rows <- expand.grid(output_type_id = probabilities, horizon = 1:2, location = regions$region)
  value <- c(apply(unclass(simulated), 1:2, quantile, probabilities))
  cbind(rows, reference_date = origin, target = "wk inc case", target_end_date = origin + 7 * rows$horizon, output_type = "quantile", value)
}

processor <- function(work) sum(system.time(work)[c("user.self", "sys.self", "user.child", "sys.child")])
fitting <- processor(models <- suppressWarnings(lapply(origins, fit)))
simulating <- processor(forecasts <- do.call(rbind, Map(forecast, models, origins)))
theirs <- tempfile(fileext = ".csv")
write.csv(forecasts, theirs, row.names = FALSE)

flags <- c("backtest", "--config", file.path(data, "epinet.yaml"), "--from", format(range(origins)[1]), "--to", format(range(origins)[2]), "--out", tempfile())
own <- processor(stopifnot(system2(epinet, flags, stdout = FALSE, stderr = FALSE) == 0))
stopifnot(system2(epinet, c(flags, "--against", theirs), stderr = FALSE) == 0)
cat(sprintf("Processor time: hhh4 %.1f s to fit and %.1f s to forecast, EpiNet %.1f s in all.\n", fitting, simulating, own))
