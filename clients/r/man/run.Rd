\name{run}
\alias{run}
\alias{check}
\alias{study}
\title{Run, Check or Study a Run File}
\description{
\code{run} makes the maps, tables and report. \code{check} makes the same checks, and writes nothing.
\code{study} runs every combination of the choices under \code{[vary]}.
The program is found by the option \code{gridsoc.program}, the variable \env{GRIDSOC}, or the \env{PATH}.
}
\usage{
run(config, out = NULL, set = list(), overwrite = FALSE, progress = show_progress)
study(config, out = NULL, set = list(), overwrite = FALSE, progress = show_progress)
check(config, set = list(), progress = show_progress)
}
\arguments{
\item{config}{A run file's path, or a named list of its keys.}
\item{out}{The result's folder.}
\item{set}{Other values for keys, as in \code{list(inputs.clay.error = "20\%")}.}
\item{overwrite}{Whether to replace an earlier result.}
\item{progress}{A function of \code{stage}, \code{done} and \code{total}, or \code{NULL}.}
}
\value{
A list of \code{folder}, \code{table} (a data frame), \code{maps} (named paths) and \code{diagnostics}.
\code{check} returns the diagnostics alone.
Conditions have the class \code{gridsoc_error} or \code{gridsoc_warning}, and carry \code{code} and \code{key}.
}
\examples{
\dontrun{
result <- run("demo/run.toml", out = "out/demo")
subset(result$table, level == "total")
}
}
