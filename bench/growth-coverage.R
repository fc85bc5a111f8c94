# How often intervals for the remaining faults contain the truth.
source("bench/helpers.R")
set.seed(1)
runs <- 2000

# The share of faults found by time t, for a rate that sets how far testing got.
curves <- list(
  go = function(t, found) pexp(t, qexp(found)),
  dss = function(t, found) pgamma(t, 2, qgamma(found, 2)),
  weibull = function(t, found) pexp(t^1.7, qexp(found))
)

#' @param model String.
#' @param faults,found Numbers: the expected total, and the share found.
coverage <- function(model, faults, found) {
  means <- faults * diff(curves[[model]]((0:30) / 30, found))
  expected <- faults * (1 - found)
  hits <- replicate(runs, {
    fit <- suppressWarnings(fit_growth(rpois(30, means), model))
    holds <- function(truth, ...) {
      limits <- remaining_faults(fit, ...)
      limits$lower <= truth && truth <= limits$upper
    }
    c(
      Profile = holds(expected), Wald = holds(expected, method = "wald"),
      Prediction = holds(rpois(1, expected), interval = "prediction")
    )
  })
  data.frame(
    Model = model, Faults = faults, "Found (%)" = 100 * found,
    t(100 * rowMeans(hits)), check.names = FALSE
  )
}

design <- expand.grid(
  found = c(0.6, 0.9), faults = c(100, 1000), model = names(curves),
  stringsAsFactors = FALSE
)
show_figures("Coverage of 95% intervals for the remaining faults", c(
  "Percent of", runs, "simulated data sets a row, each of 30 Poisson counts;",
  "unbounded fits are included. The Monte Carlo error is 0.5. Profile and Wald",
  "intervals are for the expected number left, and prediction intervals for",
  "the actual number."
), do.call(rbind, Map(coverage, design$model, design$faults, design$found)))
