% Written from the program's flags by GeneratedFileTests. Do not edit.
\encoding{UTF-8}
\name{score}
\alias{score}
\title{Score and rank anyone's forecasts, or a whole hub's, as CSV}
\description{
Score and rank anyone's forecasts, or a whole hub's, as CSV. It runs \command{fudan-ccdc score}, and each argument is one of that command's flags.
A FILE may be a data frame, and a DATE a \code{Date}. Give a vector or a list for several values.
}
\usage{
score(
  forecasts, truth = NULL, relative_to = NULL, origins = NULL, horizons = NULL,
  target_name = NULL, out = NULL, location = NULL, from = NULL, to = NULL,
  date_column = NULL, location_column = NULL, count_column = NULL, counts = NULL,
  measure = NULL, where = NULL, sum_over = NULL, repeated = NULL, absent = NULL,
  drop_last = NULL, sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL,
  weeks = NULL, week_date = NULL, season_start = NULL, season_end = NULL,
  missing = NULL, reading = NULL, reports = NULL, by = NULL, hierarchy = NULL
)
}
\arguments{
\item{forecasts}{Frames of quantiles, results, files or a hub's folder: one, several, or several by name.}
\item{truth}{FILE. What happened. The input flags apply to it. Default: the hub's own data.}
\item{relative_to}{NAME|FILE. The model that ratios are taken to. Default: the last, or a hub's baseline.}
\item{origins}{A[..B]. Score only these reference dates. A pair gives the first and the last.}
\item{horizons}{A[..B]. Score only these horizons. A pair gives the first and the last.}
\item{target_name}{NAME. Score only this target. Repeatable.}
\item{out}{A folder to keep the files in. Default: a temporary one.}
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
score(list(ours = result$quantiles, theirs = "ensemble.csv"), truth = cases)$scores
}
}
