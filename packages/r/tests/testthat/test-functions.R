test_that("a missing program says how to get it", {
  before <- options(fudanccdc.program = "no-such-program")
  on.exit(options(before))
  expect_error(forecast(steady("A")), "pip install", class = "fudanccdc_error")
})

skip_without_program()

test_that("the quantiles equal the command's", {
  folder <- tempfile()
  file <- tempfile(fileext = ".csv")
  cases <- steady(c("North", "South"))
  write.csv(cases, file, row.names = FALSE)
  system2(find_program(), c("forecast", file, "--reference-date 2025-03-02 --out", folder), FALSE, FALSE)
  dates <- c(reference_date = "Date", target_end_date = "Date")

  result <- forecast(cases, reference_date = "2025-03-02")

  expect_identical(result$quantiles, read.csv(file.path(folder, "forecast.csv"), colClasses = dates))
  expect_true(file.exists(result$report))
})

test_that("names come through whole, in any locale", {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  taipei <- "\u81fa\u5317\u5e02"
  odd <- c("St \"Mary\", East", "two\nlines", taipei, "=SUM(A1)", "#1")
  for (locale in c(before, "C")) {
    Sys.setlocale("LC_CTYPE", locale)
    for (names in list(odd, c("06", "007"), c("NA", "ZA"))) {
      medians <- next_medians(flat(steady(names)))
      expect_equal(unname(medians[names]), 100 * seq_along(names), tolerance = 0.05)
    }
    expect_identical(flat(steady(c("A", taipei)), location = taipei)$status$location, taipei)
  }
})

test_that("a time is its own zone's day", {
  for (zone in c("Asia/Taipei", "Pacific/Honolulu")) {
    for (time in c("00:00", "23:00")) {
      cases <- transform(steady("A"), date = as.POSIXct(paste(date, time), tz = zone))
      expect_identical(flat(cases)$status$last_date, as.Date("2025-03-01"))
    }
  }
})

test_that("a missing count is no zero", {
  cases <- steady("A")
  cases$cases[38] <- NA
  recent <- na.omit(flat(cases)$recent)
  expect_false(cases$date[38] %in% recent$date)
  expect_gt(min(recent$value), 90)
})

test_that("ages are added with a warning, or kept apart", {
  cases <- merge(steady(c("A", "B")), data.frame(age = factor(c("00", "05"))))
  expect_warning(summed <- flat(cases), "^cases.csv: rows that differ in 'age'", class = "fudanccdc_warning")
  expect_equal(next_medians(summed)[["A"]], 200, tolerance = 0.05)
  expect_setequal(expect_silent(flat(cases, by = c("location", "age")))$quantiles$age, c("00", "05", "all"))
  expect_equal(next_medians(flat(cases, where = c(age = "05")))[["A"]], 100, tolerance = 0.05)
})

test_that("a logical column can choose rows", {
  cases <- rbind(transform(steady("A"), imported = FALSE), transform(steady("A"), imported = TRUE, cases = 3 * cases))
  expect_equal(next_medians(flat(cases, where = c(imported = FALSE)))[["A"]], 100, tolerance = 0.05)
  expect_equal(next_medians(flat(cases, where = c(imported = TRUE)))[["A"]], 300, tolerance = 0.05)
})

test_that("three decimals are no thousands", {
  cases <- transform(steady("A"), cases = (10 * cases + 2001) / 1000)
  expect_equal(next_medians(suppressWarnings(flat(cases)))[["A"]], 3, tolerance = 0.05)
})

test_that("results are scored by name", {
  cases <- steady("A")
  early <- function(cases) forecast(cases, model = "flat", reference_date = "2025-01-05")
  both <- list(right = early(cases), wrong = early(transform(cases, cases = 3 * cases)))
  overall <- subset(score(both, truth = cases)$scores, horizon == "all" & location == "all")
  expect_identical(overall$model[order(overall$wis)], c("right", "wrong"))
})

test_that("what is no table or no range is refused", {
  expect_error(forecast(ts(1:50)), "a ts is no table", class = "fudanccdc_input_error")
  expect_error(score("a.csv", horizons = c(1, 2, 4)), "is a range", class = "fudanccdc_input_error")
})

test_that("an error has the program's message", {
  expect_error(flat(steady("A"), location = "Atlantis"), "^cases.csv: .*Atlantis", class = "fudanccdc_input_error")
})

test_that("frames and results serve as arguments", {
  cases <- steady(c("A", "B"))
  before <- forecast(cases, model = "flat", reference_date = "2025-02-23")
  now <- flat(cases, population = data.frame(location = c("A", "B"), population = 1e5), per = 1000, previous = before)
  expect_equal(now$changes$now[now$changes$kind == "outcome"], cases$cases[c(40, 80)])
  expect_equal(now$recent$rate, now$recent$value / 100)
})

test_that("a comparison's forecasts score as it did", {
  cases <- steady(c("A", "B"))
  backtest <- compare(cases, origins = as.Date(c("2025-01-05", "2025-01-19")), models = c("pretrained", "flat"))
  scored <- score(backtest, truth = cases, relative_to = "flat", horizons = 1:4)
  overall <- function(result) sort(subset(result$scores, horizon == "all" & location == "all")$wis)
  expect_equal(overall(scored), overall(backtest))
})

test_that("alerts find a planted outbreak, and a steady series has an R of 1", {
  cases <- steady(c("A", "B"))
  expect_equal(median(fit(cases, model = "renewal")$rt$median), 1, tolerance = 0.02)
  cases$cases[40] <- 300
  found <- alerts(cases, reference_date = "2025-03-02")$alerts
  expect_identical(found$date[found$alarm], as.Date("2025-03-01"))
})
