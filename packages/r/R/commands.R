# Written from the program's flags by GeneratedFileTests. Do not edit.

date_columns <- "^(date|date_.*|.*_date|last_case|averted_until|onset_median|season_start|season_end)$"
formula_guard <- "^'(?=[-=+@\\t\\r\uff1d\uff0b\uff0d\uff20])"
text_columns <- c(
  "location", "model", "relative_to", "name", "message", "flags", "basis", "rt_basis", "level", "peak_level"
)
joiners <- c(
  chain_seeds = ",", travel_peaks = ",", origins = "..", models = ",", horizons = ".."
)

forecast <- function(
    data, label = NULL, total = NULL, track_record = NULL, out = NULL, model = NULL,
    reference_date = NULL, population = NULL, allow_look_ahead = FALSE, signal = NULL,
    signal_column = NULL, calendar = NULL, samples = NULL, threshold = NULL,
    scale = NULL, previous = NULL, per = NULL, names = NULL, beds_column = NULL,
    stay_mean = NULL, stay_sd = NULL, delay_mean = NULL, delay_sd = NULL,
    report_delay_mean = NULL, report_delay_sd = NULL, target = NULL, horizon = NULL,
    shard = NULL, seed = NULL, members = NULL, disease = NULL, incubation_mean = NULL,
    incubation_sd = NULL, generation_mean = NULL, generation_sd = NULL, location = NULL,
    from = NULL, to = NULL, date_column = NULL, location_column = NULL,
    count_column = NULL, counts = NULL, measure = NULL, where = NULL, sum_over = NULL,
    repeated = NULL, absent = NULL, drop_last = NULL, sheet = NULL, encoding = NULL,
    date_order = NULL, decimal = NULL, weeks = NULL, week_date = NULL,
    season_start = NULL, season_end = NULL, missing = NULL, reading = NULL,
    reports = NULL, by = NULL, hierarchy = NULL) {
  given <- setdiff(names(match.call())[-1], "data")
  run("forecast", data, mget(given, environment()))
}

fit <- function(
    data, model = NULL, out = NULL, objective = NULL, chains = NULL, variant = NULL,
    procedure = NULL, ell = NULL, stages = NULL, chain_seeds = NULL, kernels = NULL,
    source = NULL, method = NULL, theta = NULL, travel_peaks = NULL, start = NULL,
    draws = NULL, seed = NULL, disease = NULL, incubation_mean = NULL,
    incubation_sd = NULL, generation_mean = NULL, generation_sd = NULL,
    delay_mean = NULL, delay_sd = NULL, report_delay_mean = NULL,
    report_delay_sd = NULL, intervention = NULL, location = NULL, from = NULL,
    to = NULL, date_column = NULL, location_column = NULL, count_column = NULL,
    counts = NULL, measure = NULL, where = NULL, sum_over = NULL, repeated = NULL,
    absent = NULL, drop_last = NULL, sheet = NULL, encoding = NULL, date_order = NULL,
    decimal = NULL, weeks = NULL, week_date = NULL, season_start = NULL,
    season_end = NULL, missing = NULL, reading = NULL, reports = NULL) {
  given <- setdiff(names(match.call())[-1], "data")
  run("fit", data, mget(given, environment()))
}

alerts <- function(
    data, out = NULL, since = NULL, reference_date = NULL, false_alarms = NULL,
    target = NULL, exit_code = FALSE, label = NULL, population = NULL,
    report_delay_mean = NULL, per = NULL, names = NULL, calendar = NULL, by = NULL,
    hierarchy = NULL, location = NULL, from = NULL, to = NULL, date_column = NULL,
    location_column = NULL, count_column = NULL, counts = NULL, measure = NULL,
    where = NULL, sum_over = NULL, repeated = NULL, absent = NULL, drop_last = NULL,
    sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL, weeks = NULL,
    week_date = NULL, season_start = NULL, season_end = NULL, missing = NULL,
    reading = NULL, reports = NULL) {
  given <- setdiff(names(match.call())[-1], "data")
  run("alerts", data, mget(given, environment()))
}

compare <- function(
    data, origins, label = NULL, out = NULL, signal = NULL, signal_column = NULL,
    calendar = NULL, models = NULL, truth = NULL, relative_to = NULL, recipe = NULL,
    allow_look_ahead = FALSE, population = NULL, shard = NULL, step = NULL,
    train_data = NULL, retrain_every = NULL, seeds = NULL, target = NULL,
    horizon = NULL, seed = NULL, members = NULL, disease = NULL, incubation_mean = NULL,
    incubation_sd = NULL, location = NULL, from = NULL, to = NULL, date_column = NULL,
    location_column = NULL, count_column = NULL, counts = NULL, measure = NULL,
    where = NULL, sum_over = NULL, repeated = NULL, absent = NULL, drop_last = NULL,
    sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL, weeks = NULL,
    week_date = NULL, season_start = NULL, season_end = NULL, missing = NULL,
    reading = NULL, reports = NULL, by = NULL, hierarchy = NULL) {
  given <- setdiff(names(match.call())[-1], "data")
  run("compare", data, mget(given, environment()))
}

score <- function(
    forecasts, truth = NULL, relative_to = NULL, origins = NULL, horizons = NULL,
    target_name = NULL, out = NULL, location = NULL, from = NULL, to = NULL,
    date_column = NULL, location_column = NULL, count_column = NULL, counts = NULL,
    measure = NULL, where = NULL, sum_over = NULL, repeated = NULL, absent = NULL,
    drop_last = NULL, sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL,
    weeks = NULL, week_date = NULL, season_start = NULL, season_end = NULL,
    missing = NULL, reading = NULL, reports = NULL, by = NULL, hierarchy = NULL) {
  given <- setdiff(names(match.call())[-1], "forecasts")
  run("score", forecasts, mget(given, environment()))
}
