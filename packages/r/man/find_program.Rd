\name{find_program}
\alias{find_program}
\title{Find the program that does the work}
\description{
The package runs \command{fudan-ccdc}. It is the file named by \code{options(fudanccdc.program = ...)}, or else by the
environment variable \env{FUDAN_CCDC}, or else the one on the path.
}
\details{
To get it, \command{pip install} the project's wheel or git address, or run
\command{deploy/standalone.sh linux-x64 out/bin} in its source folder.
}
\usage{
find_program()
}
\value{The program's path. It is an error if there is none.}
\examples{
try(find_program())
}
