# Backtests ets on a weekly file of vintages, on two cores: every location at each origin, from what was known then.
# Arguments: the vintages, the first origin, the number of origins, and where to write the rows of forecast.csv.
suppressMessages(library(forecast))
arguments <- commandArgs(trailingOnly = TRUE)
vintages <- read.csv(arguments[1], colClasses = c("character", "Date", "Date", "numeric"))
vintages <- vintages[order(vintages$date, vintages$as_of), ]
origins <- as.Date(arguments[2]) + 7 * (seq_len(as.integer(arguments[3])) - 1)
quantile_levels <- c(0.01, 0.025, seq(5, 95, 5) / 100, 0.975, 0.99)
weeks <- 4
# The package's default of 5,000 paths would take ten times as long.
paths <- 500

forecast_one <- function(reports, origin) {
  known <- reports[reports$as_of <= origin & reports$date < origin, ]
  known <- known[!duplicated(known$date, fromLast = TRUE) & !is.na(known$new_cases), ]
  first_end <- origin + (as.integer(max(known$date) - origin) %% 7)
  ends <- first_end + 7 * (seq_len(weeks) - 1)
  leads <- as.integer(ends - max(known$date)) / 7
  # Admissions grow by factors, and the score is on the log scale.
  model <- forecast::ets(log1p(known$new_cases), additive.only = TRUE)
  interval_levels <- c(seq(10, 90, 10), 95, 98)
  result <- forecast::forecast(model, h = max(leads), level = interval_levels, simulate = TRUE, npaths = paths)
  logs <- cbind(unclass(result$lower), as.numeric(result$mean), unclass(result$upper))[leads, ]
  data.frame(
    reference_date = format(origin),
    target = "wk inc case",
    horizon = rep(seq_len(weeks), each = length(quantile_levels)),
    location = reports$location[1],
    target_end_date = rep(format(ends), each = length(quantile_levels)),
    output_type = "quantile",
    output_type_id = quantile_levels,
    value = pmax(0, expm1(as.vector(apply(logs, 1, sort))))
  )
}

locations <- split(vintages, vintages$location)
forecasts <- parallel::mclapply(seq_along(locations), mc.cores = 2, function(index) {
  set.seed(index)
  do.call(rbind, lapply(origins, forecast_one, reports = locations[[index]]))
})
write.csv(do.call(rbind, forecasts), arguments[4], row.names = FALSE)
