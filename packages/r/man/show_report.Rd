\name{show_report}
\alias{show_report}
\alias{fudanccdc_result}
\title{A command's result, and its report}
\description{Opens a result's page in the viewer or the browser.}
\usage{
show_report(result)
}
\arguments{
\item{result}{What \code{\link{forecast}} or another command returned.}
}
\details{
A result is a list. It has a data frame for each table that the command wrote: \code{quantiles} for
\file{forecast.csv}, \code{what_if} for \file{what-if.csv}, and so on. Dates are of class \code{Date}. It also has:
\describe{
\item{\code{forecasts}}{The quantiles of each model of a comparison.}
\item{\code{sum}}{The tables of the locations' sum, if the report opens on that.}
\item{\code{report}, \code{folder}}{The paths of the page and of all the files.}
\item{\code{summary}, \code{notes}}{What the command printed, and how it read the input.}
}
A result also serves as \code{previous}, or as a forecast to \code{\link{score}}.

The program's warnings are raised with the class \code{fudanccdc_warning}, and its errors with
\code{fudanccdc_error}. A refused table or argument is also a \code{fudanccdc_input_error}.
}
\value{The result, invisibly.}
