% Written from the program's flags by GeneratedFileTests. Do not edit.
\encoding{UTF-8}
\name{compare}
\alias{compare}
\title{Backtest models from past dates and score them}
\description{
Backtest models from past dates and score them. An interrupted run resumes. It runs \command{fudan-ccdc compare}, and each argument is one of that command's flags.
A FILE may be a data frame, and a DATE a \code{Date}. Give a vector or a list for several values.
}
\usage{
compare(
  data, origins, label = NULL, out = NULL, signal = NULL, signal_column = NULL,
  calendar = NULL, models = NULL, truth = NULL, relative_to = NULL, recipe = NULL,
  allow_look_ahead = FALSE, population = NULL, shard = NULL, step = NULL,
  train_data = NULL, retrain_every = NULL, seeds = NULL, target = NULL, horizon = NULL,
  seed = NULL, members = NULL, disease = NULL, incubation_mean = NULL,
  incubation_sd = NULL, location = NULL, from = NULL, to = NULL, date_column = NULL,
  location_column = NULL, count_column = NULL, counts = NULL, measure = NULL,
  where = NULL, sum_over = NULL, repeated = NULL, absent = NULL, drop_last = NULL,
  sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL, weeks = NULL,
  week_date = NULL, season_start = NULL, season_end = NULL, missing = NULL,
  reading = NULL, reports = NULL, by = NULL, hierarchy = NULL
)
}
\arguments{
\item{data}{A frame of counts, or the path or address of a table.}
\item{origins}{A[..B]. One reference date, or the first and last. A pair gives the first and the last.}
\item{label}{WORD. What the report calls the numbers. Default: from the file.}
\item{out}{A folder to keep the files in. Default: a temporary one.}
\item{signal}{FILE. Another measure of the same places, read with no input flags. Repeatable.}
\item{signal_column}{NAME. The column of each \code{--signal}, or of FILE itself if there is none. Repeatable.}
\item{calendar}{FILE. Days off, past and future: date, name and optionally location. Default: Christmas.}
\item{models}{M,M…. Model names or files. Default: hybrid,counts,nonlocal,flat, or for months pretrained,seasonal,flat.}
\item{truth}{FILE. What happened, read with \code{--from} alone of the input flags. Default: FILE as last revised.}
\item{relative_to}{NAME|FILE. The model, or table of forecasts, that ratios are taken to. Default: the last model.}
\item{recipe}{default|paper. With paper, hybrid and counts follow the Taiwan paper's own method.}
\item{allow_look_ahead}{Run a model that was trained past an origin. The results then say so.}
\item{population}{FILE. A table of location and population. No quantile exceeds those.}
\item{shard}{I/N. Do part I of N, counting from 1. Give each part its own \code{--out}, and join them with merge.}
\item{step}{N. Days between origins. Default: one period of the target.}
\item{train_data}{FILE. Train on this file, read with no input flags and cut at each training date. Default: FILE. Repeatable.}
\item{retrain_every}{N. Origins between trainings. Default: 28 days' worth.}
\item{seeds}{N. Train with this many seeds; forecasts are their average. Default: 3 for one location, else 1.}
\item{target}{daily|weekly|monthly. Forecast days, months, or weeks: a weekly file's own, else Sunday to Saturday. Default: weeks or months for such counts, else days.}
\item{horizon}{N. Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3.}
\item{seed}{N. Fixes training: the same seed gives the same result. Default: 1.}
\item{members}{N. Networks averaged in a trained model. Default: 4.}
\item{disease}{NAME. Presets the incubation period and the generation time, which their own flags override: flu, covid, rsv, dengue, measles, ebola, marburg, mpox, mpox-clade-i, cholera, diphtheria, plague, sars, mers, zika, chikungunya, pertussis, hepatitis-a, norovirus, chickenpox, unknown.}
\item{incubation_mean}{DAYS. The mean of a log-normal incubation period. Default: the disease's, or the papers' kernel for COVID-19.}
\item{incubation_sd}{DAYS. Its standard deviation.}
\item{location}{NAME. Keep this location. Repeatable.}
\item{from}{DATE. Ignore earlier dates. A daily file's cumulative counts start here.}
\item{to}{DATE. Ignore later dates.}
\item{date_column}{NAME. The column of dates, YEAR+WEEK or YEAR+MONTH.}
\item{location_column}{NAME. The column of location names, or columns if each column is a location.}
\item{count_column}{NAME. The column of counts.}
\item{counts}{daily|cumulative|weekly|monthly. What the numbers count.}
\item{measure}{count|rate|percentage|proportion|stock. What kind of number each value is.}
\item{where}{COLUMN=VALUE. Keep only rows with this value. Repeatable.}
\item{sum_over}{COLUMN. Add up rows that differ in this column. Repeatable.}
\item{repeated}{sum|first|last. What to do with rows of one location and date.}
\item{absent}{zero|unknown. What a day, week or month with no row is.}
\item{drop_last}{N. Ignore each location's last N days, which are still incomplete.}
\item{sheet}{NAME. The sheet of a workbook.}
\item{encoding}{NAME. The text encoding, such as windows-1250.}
\item{date_order}{dmy|mdy. How to read 01/02/2021.}
\item{decimal}{dot|comma. The decimal mark; the other separates thousands.}
\item{weeks}{mmwr|iso. How weeks are numbered.}
\item{week_date}{start|end. Which day of its week a weekly count's date is.}
\item{season_start}{N. The first week or month of a season that is named for its first year.}
\item{season_end}{N. The last week or month of a season that is named for its second year.}
\item{missing}{TEXT. A mark for an unknown or suppressed number, such as '<5'. Repeatable.}
\item{reading}{FILE. A reading from data \code{--save-reading}, to use in place of guessing.}
\item{reports}{add|replace. What a date's later reports do to its earlier ones.}
\item{by}{COLUMN. Keep a series for each value of this column, and add their sums. Columns not named are summed, places too. Repeatable.}
\item{hierarchy}{FILE. A table of location and parent. Each parent is a series too.}
}
\value{A \link{fudanccdc_result}: a list with a data frame for each table that the command wrote.}
\examples{
\dontrun{
compare(cases, origins = c("2024-11-03", "2025-02-02"), models = c("pretrained", "flat"))
}
}
