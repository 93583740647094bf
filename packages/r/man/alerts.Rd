% Written from the program's flags by GeneratedFileTests. Do not edit.
\encoding{UTF-8}
\name{alerts}
\alias{alerts}
\title{Find the recent counts that are unusually high}
\description{
Find the recent counts that are unusually high. It runs \command{fudan-ccdc alerts}, and each argument is one of that command's flags.
A FILE may be a data frame, and a DATE a \code{Date}. Give a vector or a list for several values.
}
\usage{
alerts(
  data, out = NULL, since = NULL, reference_date = NULL, false_alarms = NULL,
  target = NULL, exit_code = FALSE, label = NULL, population = NULL,
  report_delay_mean = NULL, per = NULL, names = NULL, calendar = NULL, by = NULL,
  hierarchy = NULL, location = NULL, from = NULL, to = NULL, date_column = NULL,
  location_column = NULL, count_column = NULL, counts = NULL, measure = NULL,
  where = NULL, sum_over = NULL, repeated = NULL, absent = NULL, drop_last = NULL,
  sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL, weeks = NULL,
  week_date = NULL, season_start = NULL, season_end = NULL, missing = NULL,
  reading = NULL, reports = NULL
)
}
\arguments{
\item{data}{A frame of counts, or the path or address of a table.}
\item{out}{A folder to keep the files in. Default: a temporary one.}
\item{since}{DATE. The first date to judge. Default: the last 7 days, or 4 weeks or months.}
\item{reference_date}{DATE. See only earlier dates. Default: the day after the data end.}
\item{false_alarms}{SHARE. The chance under which an alarm is raised. Default: 0.005.}
\item{target}{daily|weekly|monthly. weekly sums daily counts into weeks. Default: the file's period.}
\item{exit_code}{Exit with 4 if there is an alarm.}
\item{label}{WORD. What the report calls the numbers. Default: from the file.}
\item{population}{FILE. A table of location and population, for \code{--per}.}
\item{report_delay_mean}{DAYS. Until a case is in the file. Default: from the file's vintages, or none.}
\item{per}{N. Append the rate among N people to the tables, from the populations.}
\item{names}{FILE. A table of location and location_name, for the report. Default: the population file's.}
\item{calendar}{FILE. Days off, past and future: date, name and optionally location. Default: Christmas.}
\item{by}{COLUMN. Keep a series for each value of this column, and add their sums. Columns not named are summed, places too. Repeatable.}
\item{hierarchy}{FILE. A table of location and parent. Each parent is a series too.}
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
}
\value{A \link{fudanccdc_result}: a list with a data frame for each table that the command wrote.}
\examples{
\dontrun{
alerts(cases, by = c("region", "age"))$alerts
}
}
