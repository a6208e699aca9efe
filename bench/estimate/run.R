#!/usr/bin/env Rscript
# R from EpiNet and from EpiEstim on the same origins, against the growth that cases went on to show, with the time that each took.
# Needs Debian's r-cran-epiestim.
#   bench/estimate/run.R EPINET [DATA]
suppressMessages(library(EpiEstim))
arguments <- commandArgs(trailingOnly = TRUE)
epinet <- arguments[1]
data <- if (length(arguments) > 1) arguments[2] else "../shared/data"
recovery <- 0.2

# The default model's generation time: geometric, from one day.
serial_interval <- c(0, recovery * (1 - recovery)^(0:59))
serial_interval <- serial_interval / sum(serial_interval)

# Running totals as published, by date and region.
totals <- function(feed) {
  path <- function(name) file.path(data, feed, name)
  rows <- switch(feed,
    "italy" = with(read.csv(path("feed.csv")), data.frame(date = as.Date(data), region = denominazione_regione, total = totale_casi)),
    "us-states" = with(read.csv(path("feed.csv")), data.frame(date = as.Date(as.character(date), tryFormats = c("%Y-%m-%d", "%Y%m%d")), region = state, total = positive)),
    "canada" = with(read.csv(path("cases_timeseries_prov.csv")), data.frame(date = as.Date(date_report, "%d-%m-%Y"), region = province, total = cumulative_cases)),
    "austria" = with(read.csv2(path("feed.csv"), fileEncoding = "UTF-8-BOM"), data.frame(date = as.Date(Time, "%d.%m.%Y"), region = Bundesland, total = AnzahlFaelleSum))
  )
  tapply(rows$total, list(as.character(rows$date), rows$region), sum)
}

# The posterior median over the last 7 days.
epiestim <- function(total) {
  daily <- pmax(0, diff(total[!is.na(total)]))
  last <- length(daily)
  config <- make_config(list(si_distr = serial_interval, t_start = last - 6, t_end = last))
  suppressWarnings(estimate_R(daily, method = "non_parametric_si", config = config))$R$`Median(R)`
}

compare <- function(feed, from, to) {
  out <- tempfile()
  flags <- c("backtest", "--config", file.path(data, feed, "epinet.yaml"), "--from", from, "--to", to, "--out", out)
  own_time <- system.time(stopifnot(system2(epinet, flags, stdout = FALSE, stderr = FALSE) == 0))
  own <- read.csv(file.path(out, "reproduction.csv"))
  total <- totals(feed)
  at <- function(days) total[cbind(match(as.character(as.Date(own$date) + days), rownames(total)), match(own$region, colnames(total)))]
  week <- at(5) - at(-2)
  own$truth <- 1 + (((at(12) - at(5)) / week)^(1 / 7) - 1) / recovery
  own <- own[which(week >= 200 & own$truth > 0), ]

  their_time <- system.time(theirs <- mapply(function(date, region) epiestim(total[rownames(total) <= date, region]), own$date, own$region))
  error <- function(estimate) mean(abs(log(estimate / own$truth)))
  processor <- function(time) sum(time[c("user.self", "sys.self", "user.child", "sys.child")])
  cat(sprintf(
    "| %s | %d | %.3f | %.3f | %.2f | %.1f s | %.1f s |\n", feed, nrow(own), error(own$reproduction_number), error(theirs),
    error(own$reproduction_number) / error(theirs), processor(own_time), processor(their_time)
  ))
}

cat("| Feed | Estimates | EpiNet | EpiEstim | Ratio | EpiNet's processor time | EpiEstim's |\n|---|---|---|---|---|---|---|\n")
compare("italy", "2020-09-05", "2021-05-29")
compare("us-states", "2020-06-06", "2021-02-20")
compare("canada", "2020-08-01", "2021-11-27")
compare("austria", "2020-08-01", "2021-11-27")
