# What a command gave.

print.fudanccdc_result <- function(x, ...) {
  writeLines(x$summary)
  cat("Tables:", toString(names(Filter(is.data.frame, unclass(x)))), "\n")
  invisible(x)
}

show_report <- function(result) {
  # A viewer pane shows only files of the session's temporary folder.
  page <- tempfile(fileext = ".html")
  file.copy(result$report, page)
  getOption("viewer", utils::browseURL)(page)
  invisible(result)
}
