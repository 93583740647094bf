# The improved Farrington method (Noufaily et al. 2013) on the last weeks of each series, on all cores.
# usage: Rscript farrington.R COUNTS.csv WEEKS
# COUNTS has the columns location, date and weekly_cases. It prints a line of p-values for each location, in order.
suppressMessages(library(surveillance))
given <- commandArgs(trailingOnly = TRUE)
counts <- read.csv(given[1])
weeks <- as.integer(given[2])

chances <- function(cases) {
  control <- list(
    range = seq(length(cases) - weeks + 1, length(cases)), b = 5, w = 3, noPeriods = 10,
    pastWeeksNotIncluded = 26, weightsThreshold = 2.58, pThresholdTrend = 1,
    thresholdMethod = "nbPlugin", alpha = 0.005, limit54 = c(0, 4)
  )
  weekly <- surveillance::sts(cases, frequency = 52)
  found <- suppressWarnings(surveillance::farringtonFlexible(weekly, control))
  values <- as.vector(found@control$pvalue)
  ifelse(is.na(values), 1, values)
}

series <- split(counts$weekly_cases, factor(counts$location, unique(counts$location)))
for (values in parallel::mclapply(series, chances, mc.cores = parallel::detectCores())) {
  cat(paste(values, collapse = " "), "\n", sep = "")
}
