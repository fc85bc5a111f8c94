#' A simulated log of test effort and faults
#'
#' Twenty-four weeks of **simulated** testing, for trying [fit_covariates()] and
#' [allocate_effort()]. No real project is behind these numbers.
#'
#' The counts were drawn from the covariate model with the `"nb2"` hazard,
#' `omega` = 220, `b` = 0.05, and coefficients 0.06 for `execution`, 0.02 for
#' `analysis` and 0 for `review`. The same table, in the layout of the tool
#' C-SFRAT, is the file `extdata/simulated_effort.csv` of the package.
#'
#' @format A data frame with 24 rows:
#' \describe{
#'   \item{time}{The week.}
#'   \item{count}{Faults found in that week.}
#'   \item{execution}{Hours of test execution.}
#'   \item{analysis}{Hours spent analysing failures.}
#'   \item{review}{Hours of code review.}
#' }
#' @source The script `data-raw/simulated_effort.R` in the package's sources.
#' @examples
#' head(simulated_effort)
#' system.file("extdata", "simulated_effort.csv", package = "srgm")
"simulated_effort"
