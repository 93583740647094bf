% Written from the program's flags by GeneratedFileTests. Do not edit.
\encoding{UTF-8}
\name{forecast}
\alias{forecast}
\title{Forecast every location of a file}
\description{
Forecast every location of a file. It runs \command{fudan-ccdc forecast}, and each argument is one of that command's flags.
A FILE may be a data frame, and a DATE a \code{Date}. Give a vector or a list for several values.
}
\usage{
forecast(
  data, label = NULL, total = NULL, track_record = NULL, out = NULL, model = NULL,
  reference_date = NULL, population = NULL, allow_look_ahead = FALSE, signal = NULL,
  signal_column = NULL, calendar = NULL, samples = NULL, threshold = NULL, scale = NULL,
  previous = NULL, per = NULL, names = NULL, beds_column = NULL, stay_mean = NULL,
  stay_sd = NULL, delay_mean = NULL, delay_sd = NULL, report_delay_mean = NULL,
  report_delay_sd = NULL, target = NULL, horizon = NULL, shard = NULL, seed = NULL,
  members = NULL, disease = NULL, incubation_mean = NULL, incubation_sd = NULL,
  generation_mean = NULL, generation_sd = NULL, location = NULL, from = NULL, to = NULL,
  date_column = NULL, location_column = NULL, count_column = NULL, counts = NULL,
  measure = NULL, where = NULL, sum_over = NULL, repeated = NULL, absent = NULL,
  drop_last = NULL, sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL,
  weeks = NULL, week_date = NULL, season_start = NULL, season_end = NULL,
  missing = NULL, reading = NULL, reports = NULL, by = NULL, hierarchy = NULL
)
}
\arguments{
\item{data}{A frame of counts, or the path or address of a table.}
\item{label}{WORD. What the report calls the numbers. Default: from the file.}
\item{total}{NAME|sum. The location that the report opens on, or sum to add them all up. Default: guessed.}
\item{track_record}{N. Past weeks or months to replay for the report. Default: up to 8, where that is quick.}
\item{out}{A folder to keep the files in. Default: a temporary one.}
\item{model}{NAME|PATH. pretrained (default); hybrid, control or counts, trained on the spot; nonlocal; chains; seasonal; flat; or a model file.}
\item{reference_date}{DATE. The forecast sees only earlier dates. Default: the day after the data end.}
\item{population}{FILE. A table of location and population. No quantile exceeds those.}
\item{allow_look_ahead}{Use the newest built-in model, even if it was trained past the reference date.}
\item{signal}{FILE. Another measure of the same places, read with no input flags. Repeatable.}
\item{signal_column}{NAME. The column of each \code{--signal}, or of FILE itself if there is none. Repeatable.}
\item{calendar}{FILE. Days off, past and future: date, name and optionally location. Default: Christmas.}
\item{samples}{N. Write so many joint paths to samples.csv.}
\item{threshold}{N|FILE. Write the chance of exceeding a value to thresholds.csv. A FILE has the columns location and threshold, and may have a date. Repeatable.}
\item{scale}{NAME:FACTOR:DATE. Write to what-if.csv what multiplying beta or ell from a date on would do. Repeatable.}
\item{previous}{DIR. The \code{--out} of an earlier forecast. Writes changes.csv.}
\item{per}{N. Append the rate among N people to the tables, from the populations.}
\item{names}{FILE. A table of location and location_name, for the report. Default: the population file's.}
\item{beds_column}{NAME. The column of patients in hospital. Writes beds.csv, with a fitted stay.}
\item{stay_mean}{DAYS. The mean stay of an admission. Writes beds.csv.}
\item{stay_sd}{DAYS. Its SD. Default: the mean.}
\item{delay_mean}{DAYS. From infection to the date in the file, for R. 0 is no delay. Default: the incubation period.}
\item{delay_sd}{DAYS. Its standard deviation. Default: half the mean.}
\item{report_delay_mean}{DAYS. From that date until a case is in the file, which corrects the last days. Default: from the file's vintages, or none.}
\item{report_delay_sd}{DAYS. Its standard deviation. Default: half the mean.}
\item{target}{daily|weekly|monthly. Forecast days, months, or weeks: a weekly file's own, else Sunday to Saturday. Default: weeks or months for such counts, else days.}
\item{horizon}{N. Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3.}
\item{shard}{I/N. Do part I of N, counting from 1. Give each part its own \code{--out}, and join them with merge.}
\item{seed}{N. Fixes training: the same seed gives the same result. Default: 1.}
\item{members}{N. Networks averaged in a trained model. Default: 4.}
\item{disease}{NAME. Presets the incubation period and the generation time, which their own flags override: flu, covid, rsv, dengue, measles, ebola, marburg, mpox, mpox-clade-i, cholera, diphtheria, plague, sars, mers, zika, chikungunya, pertussis, hepatitis-a, norovirus, chickenpox, unknown.}
\item{incubation_mean}{DAYS. The mean of a log-normal incubation period. Default: the disease's, or the papers' kernel for COVID-19.}
\item{incubation_sd}{DAYS. Its standard deviation.}
\item{generation_mean}{DAYS. The mean generation time, behind R and what-ifs. Default: the disease's, or 5.}
\item{generation_sd}{DAYS. Its standard deviation. Default: the disease's share of the mean, or half.}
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
forecast(cases, horizon = 8, disease = "flu")$quantiles
}
}
