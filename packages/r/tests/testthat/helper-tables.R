skip_without_program <- function() {
  is_missing <- inherits(try(find_program(), silent = TRUE), "try-error")
  testthat::skip_if(is_missing, "Needs the program fudan-ccdc.")
}

# The first name has about 100 cases a week, the second 200, and so on. The last week ends on 2025-03-01.
steady <- function(names) {
  data.frame(
    location = rep(names, each = 40),
    date = as.Date("2025-03-01") - 7 * 39:0,
    cases = 100 * rep(seq_along(names), each = 40) + (7 * 0:39) %% 5 - 2
  )
}

flat <- function(cases, ...) forecast(cases, model = "flat", reference_date = as.Date("2025-03-02"), ...)

next_medians <- function(result) {
  rows <- result$quantiles[result$quantiles$horizon == 1 & result$quantiles$output_type_id == 0.5, ]
  structure(rows$value, names = rows$location)
}
