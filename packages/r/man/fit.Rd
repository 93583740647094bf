% Written from the program's flags by GeneratedFileTests. Do not edit.
\encoding{UTF-8}
\name{fit}
\alias{fit}
\title{Fit a mechanistic model}
\description{
Fit a mechanistic model. It runs \command{fudan-ccdc fit}, and each argument is one of that command's flags.
A FILE may be a data frame, and a DATE a \code{Date}. Give a vector or a list for several values.
}
\usage{
fit(
  data, model = NULL, out = NULL, objective = NULL, chains = NULL, variant = NULL,
  procedure = NULL, ell = NULL, stages = NULL, chain_seeds = NULL, kernels = NULL,
  source = NULL, method = NULL, theta = NULL, travel_peaks = NULL, start = NULL,
  draws = NULL, seed = NULL, disease = NULL, incubation_mean = NULL,
  incubation_sd = NULL, generation_mean = NULL, generation_sd = NULL, delay_mean = NULL,
  delay_sd = NULL, report_delay_mean = NULL, report_delay_sd = NULL,
  intervention = NULL, location = NULL, from = NULL, to = NULL, date_column = NULL,
  location_column = NULL, count_column = NULL, counts = NULL, measure = NULL,
  where = NULL, sum_over = NULL, repeated = NULL, absent = NULL, drop_last = NULL,
  sheet = NULL, encoding = NULL, date_order = NULL, decimal = NULL, weeks = NULL,
  week_date = NULL, season_start = NULL, season_end = NULL, missing = NULL,
  reading = NULL, reports = NULL
)
}
\arguments{
\item{data}{A frame of counts, or the path or address of a table.}
\item{model}{nonlocal|chains|import|seasonal|renewal. The model. Default: nonlocal.}
\item{out}{A folder to keep the files in. Default: a temporary one.}
\item{objective}{l2|penalised|counts. The papers' ℓ² on cumulative counts, Singapore's penalised one, or daily counts by their noise. Default: counts for nonlocal and MCMC, else l2.}
\item{chains}{N|auto. chains: how many. Default: auto.}
\item{variant}{capped|plain. chains: the Iran paper's equation for G (default) or the Singapore papers'.}
\item{procedure}{joint|sequential. chains: refine all together (default), or chain after chain as in the papers.}
\item{ell}{each|shared. chains: an isolation rate for each (default), or one for all.}
\item{stages}{N. chains: with 2, each chain's β and ℓ change on a fitted day.}
\item{chain_seeds}{N,N…|fit. chains: the number first infected in each. Default: 1, or fit in mid-epidemic.}
\item{kernels}{FILE. chains: a JSON file that replaces f2, f3 or f4.}
\item{source}{NAME. import: the location that exports cases to \code{--location}.}
\item{method}{lm|mcmc. import: Levenberg-Marquardt (default), or MCMC with credible intervals.}
\item{theta}{SHARE. import: the share of the source's exposed who leave each day. Default: estimated.}
\item{travel_peaks}{DATE,DATE…. import: the peaks of ν(t). Default: steady travel.}
\item{start}{DATE. import: the day of the source's first infections. Default: searched for.}
\item{draws}{N. import: MCMC draws for each of four walkers. Default: 4000.}
\item{seed}{N. import: fixes the MCMC's random numbers. Default: 1.}
\item{disease}{NAME. Presets the incubation period and the generation time, which their own flags override: flu, covid, rsv, dengue, measles, ebola, marburg, mpox, mpox-clade-i, cholera, diphtheria, plague, sars, mers, zika, chikungunya, pertussis, hepatitis-a, norovirus, chickenpox, unknown.}
\item{incubation_mean}{DAYS. The mean of a log-normal incubation period. Default: the disease's, or the papers' kernel for COVID-19.}
\item{incubation_sd}{DAYS. Its standard deviation.}
\item{generation_mean}{DAYS. The mean generation time, behind R and what-ifs. Default: the disease's, or 5.}
\item{generation_sd}{DAYS. Its standard deviation. Default: the disease's share of the mean, or half.}
\item{delay_mean}{DAYS. From infection to the date in the file, for R. 0 is no delay. Default: the incubation period.}
\item{delay_sd}{DAYS. Its standard deviation. Default: half the mean.}
\item{report_delay_mean}{DAYS. From that date until a case is in the file, which corrects the last days. Default: from the file's vintages, or none.}
\item{report_delay_sd}{DAYS. Its standard deviation. Default: half the mean.}
\item{intervention}{DATE[:NAME]. Renewal: let R step on this day, and write effects.csv. Repeatable.}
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
fit(cases, model = "renewal", disease = "flu")$rt
}
}
